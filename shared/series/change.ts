import { addDays, type Span } from '../calendar/days.ts';

/** The change from `before` to `now`, in percent, to two decimals. */
export function percentChange(now: number | null | undefined, before: number | null | undefined): number | null {
  return typeof now === 'number' && before ? Math.round(10_000 * (now / before - 1)) / 100 : null;
}

/** A day's change on the year is measured from the last value in this span: the week that ends a year before it. */
export function weekAYearBefore(date: string): Span {
  const to = `${Number(date.slice(0, 4)) - 1}${date.slice(4).replace('-02-29', '-02-28')}`;
  return { from: addDays(to, -6), to };
}
