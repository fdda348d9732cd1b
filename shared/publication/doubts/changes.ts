// Values that a change of the method's settings has left behind, or would join to the official ones with a step.
import { methodHashOf } from '../../method/method-settings.ts';
import { percentChange } from '../../series/change.ts';
import type { Doubt } from '../../store/approvals.ts';
import type { OfficialRow, ValueRow } from '../../store/value-rows.ts';
import type { Vintage } from '../../store/vintage-types.ts';

/** `index` is a price and is never rescaled. So new settings that move `index28` by more percent than this need approval. */
const GREATEST_STEP = 1;

export const methodOfVintage = ({ fit, observation }: Vintage): string | undefined =>
  fit && methodHashOf(fit.settings, observation?.methodVersion);

/** A refit that changes no figure adds no vintage, so the row knows better than its vintage. */
export const methodOfRow = ({ method, latest }: ValueRow): string | undefined =>
  method ?? (latest && methodOfVintage(latest));

const basketOf = (vintage?: Vintage): string | null => vintage?.observation?.parameters?.adjusted.basket ?? null;

/** `due` are the rows that wait to become official, and `last` is the last that is. */
export function changedDays(
  msa: string,
  due: readonly ValueRow[],
  last: OfficialRow | undefined,
  method: string,
): Doubt[] {
  const refit = `run \`ppsf refit --msa ${msa}\``;
  const doubts = due.flatMap((row): Doubt[] => {
    const { date, latest } = row;
    if (methodOfRow(row) !== method) {
      return [{ date, kind: 'settings', reason: `it was fitted under other settings than those in force: ${refit}` }];
    }
    // A basket's name starts with its date. A new one must start after the last official day.
    const [fixed, own] = [basketOf(last?.official.vintage), basketOf(latest)];
    const isStale = last && date > last.date && own !== fixed && (own ?? '').slice(0, 10) <= last.date;
    return isStale
      ? [{ date, kind: 'settings', reason: `its basket is not linked to the official values: ${refit}` }]
      : [];
  });
  const next = last && due.find(({ date }) => date > last.date);
  if (!next || methodOfVintage(last.official.vintage) === method || methodOfRow(last) !== method) return doubts;
  const step = percentChange(last.latest?.observation?.index28, last.official.vintage.observation?.index28) ?? 0;
  const reason = `the new settings move index28 by ${step}% on ${last.date}, the last official day`;
  return Math.abs(step) > GREATEST_STEP ? [...doubts, { date: next.date, kind: 'step', reason }] : doubts;
}
