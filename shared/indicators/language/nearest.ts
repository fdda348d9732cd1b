import { editDistance } from '../../support/edit-distance.ts';
import { FAMILIES } from '../families/table.ts';

/** No family's name is longer. */
const LONGEST = 40;

/** The family spelt most like `text`, which is in upper case. A name that was only cut short counts as close. */
export function nearestFamily(text: string): string {
  if (FAMILIES.has(text)) return text;
  const typed = text.slice(0, LONGEST);
  const scores = [...FAMILIES.keys()].map((name) => ({
    name,
    score: name.startsWith(typed) ? 1 + name.length / LONGEST : editDistance(typed, name),
  }));
  return scores.reduce((best, next) => (next.score < best.score ? next : best)).name;
}
