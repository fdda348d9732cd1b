const ENGLISH = 'january february march april may june july august september october november december'.split(' ');
/** Languages whose dates are of the Gregorian calendar, and whose months have names of one word. */
const LANGUAGES =
  'af bg ca cs cy da de de-AT el es et fi fr hr hu id is it lt lv ms nb nl pl pt ro ru sk sl sq sr sr-Latn sv tr uk';
const SHORTEST_NAME = 3;

/** Lower-case text without its accents, which exports often drop. */
export const unaccented = (text: string): string => text.normalize('NFD').replace(/\p{M}/gu, '').replaceAll('ı', 'i');

/** Each month's names: whole and short, alone and as declined in a date. */
function foreignNames(): Set<string>[] {
  const names = ENGLISH.map(() => new Set<string>());
  for (const language of LANGUAGES.split(' ')) {
    for (const form of [{ month: 'long' }, { month: 'long', day: 'numeric' }, { month: 'short' }] as const) {
      const format = new Intl.DateTimeFormat(language, { ...form, timeZone: 'UTC' });
      names.forEach((known, month) => {
        const name = format.formatToParts(Date.UTC(2001, month, 15)).find(({ type }) => type === 'month')?.value ?? '';
        known.add(unaccented(name.toLowerCase()).replace(/^d(e |’)|\.$/g, ''));
      });
    }
  }
  // As Excel shortens the German März.
  names[2].add('mrz');
  return names;
}

let foreign: Set<string>[] | undefined;

/** The month, from 1, that an unaccented word names or shortens. Undefined too where languages disagree on it. */
export function monthNamed(word: string): number | undefined {
  if (word.length < SHORTEST_NAME) return undefined;
  const english = ENGLISH.findIndex((name) => name.startsWith(word));
  if (english >= 0) return english + 1;
  foreign ??= foreignNames();
  const months = foreign.flatMap((names, at) => ([...names].some((name) => name.startsWith(word)) ? at + 1 : []));
  return months.length === 1 ? months[0] : undefined;
}
