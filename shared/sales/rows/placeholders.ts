import type { Candidate } from './verdict.ts';

/** No home is sold this many times, and no deed records this many sales. */
const TOO_MANY_SALES = 100;
/** A value that is on most rows needs only this many different sales. */
const SEVERAL_SALES = 8;
const ENOUGH_ROWS = 20;

/** The ids or deeds that stand on so many different sales that they cannot identify one. */
export function overusedValues(
  candidates: readonly Candidate[],
  valueOf: (one: Candidate) => string | undefined,
): Set<string> {
  const rows = new Map<string, number>();
  const sales = new Map<string, Set<string>>();
  for (const candidate of candidates) {
    const value = valueOf(candidate);
    if (value === undefined) continue;
    const count = (rows.get(value) ?? 0) + 1;
    rows.set(value, count);
    if (count === SEVERAL_SALES) sales.set(value, new Set());
  }
  if (sales.size === 0) return new Set();
  for (const candidate of candidates) {
    const seen = sales.get(valueOf(candidate) ?? '');
    if (seen && seen.size < TOO_MANY_SALES) seen.add(`${candidate.sale.date} ${candidate.sale.price}`);
  }
  const overused = [...sales].filter(
    ([value, { size }]) => size >= ((rows.get(value) ?? 0) > candidates.length / 2 ? SEVERAL_SALES : TOO_MANY_SALES),
  );
  return new Set(overused.map(([value]) => value));
}

/** Whether the ids only count the rows. Another export would give the same sale another number. */
export function areRowNumbers(candidates: readonly Candidate[]): boolean {
  return (
    candidates.length >= ENOUGH_ROWS &&
    [0, 1].some((first) => candidates.every(({ sale, row }) => (sale.id ?? '0') === String(row + first)))
  );
}
