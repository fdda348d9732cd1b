// CLEAN RAW DATA: a close that jumps too far is suspect, and so is every value that reads it.
import type { Family } from '../families/family.ts';
import type { Market } from '../market.ts';
import type { Series } from '../maths/series.ts';

/** Stands for a removed value until the joint stage, which must tell it from one that never existed. */
export const REMOVED = Infinity;

export function suspectTimes({ time, close }: Market, fraction: number): Series {
  return time.filter((_, t) => t > 0 && (close[t] / close[t - 1] < fraction || close[t] / close[t - 1] > 1 / fraction));
}

/** `values` are the family's on the bars of `market`. A suspect time need not be one of those bars. */
export function removeSuspect(
  values: Series,
  market: Market,
  family: Family,
  parameters: number[],
  suspects: Series,
): void {
  if (suspects.length === 0) return;
  const { time, length } = market;
  const [back, ahead] =
    family.memory === 'path' ? [0, 0] : [family.first[1](parameters), family.ahead?.[1](parameters) ?? 0];
  const reach = family.reach?.(market);
  let next = 0;
  for (let t = back; t < length; t++) {
    if (Number.isNaN(values[t])) continue;
    while (next < suspects.length && suspects[next] < time[t - back]) next++;
    if (next === suspects.length) return;
    if (suspects[next] <= time[reach ? reach[t] : t + ahead]) values[t] = REMOVED;
  }
}
