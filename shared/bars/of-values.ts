// An MSA's index values as price bars, for the indicators.
import { group } from 'd3-array';
import { dateOf, DAY_MS, dayOf, workdayOnOrAfter, workdayOnOrBefore, type Day } from '../calendar/days.ts';
import { endOf } from '../calendar/periods.ts';
import type { Bars } from '../indicators/index.ts';
import { InputError } from '../support/errors.ts';

export const PERIODS = ['day', 'week', 'month'] as const;
export type Period = (typeof PERIODS)[number];

/** A day with no value in `Field` makes no bar. */
export type DatedValue<Field extends string> = { date: string; sales: number } & Partial<Record<Field, number | null>>;

export interface DatedBars extends Bars {
  /** `YYYY-MM-DD`, for each bar. */
  dates: string[];
}

/** The last workday of the week or month in which `day` counts. Every MSA's bar has this date, so that they match. */
function periodEnd(day: Day, period: 'week' | 'month'): Day {
  return workdayOnOrBefore(dayOf(endOf(period, dateOf(workdayOnOrAfter(day)))));
}

/**
 * Bars of one MSA's rows, which may come in any order. Volume is the number of sales.
 *
 * A daily bar closes at the value and opens at the one before; the first opens at its own. A weekly or monthly bar has
 * the first, highest, lowest and last of its daily values. A period that ends after the last row is unfinished, and
 * has no bar yet.
 */
export function barsOf<Field extends string>(
  symbol: string,
  rows: readonly DatedValue<Field>[],
  field: Field,
  period: Period,
): DatedBars {
  const all = rows
    .map((row) => ({ day: dayOf(row.date), value: row[field], sales: row.sales }))
    .sort((a, b) => a.day - b.day);
  const days = all.flatMap(({ day, value, sales }, i) => {
    if (i > 0 && day === all[i - 1].day) throw new InputError(`${symbol} has two rows for ${dateOf(day)}`);
    if (typeof value !== 'number') return [];
    if (!(value > 0))
      throw new InputError(`Expected the ${field} of ${symbol} on ${dateOf(day)} to be over 0, got ${value}`);
    return [{ day, value, sales }];
  });
  const bars =
    period === 'day'
      ? days.map(({ day, value, sales }, i) => ({ day, values: [days[Math.max(0, i - 1)].value, value], sales }))
      : [...group(days, ({ day }) => periodEnd(day, period))]
          .filter(([end]) => end <= all[all.length - 1].day)
          .map(([day, members]) => ({
            day,
            values: members.map(({ value }) => value),
            sales: members.reduce((total, { sales }) => total + sales, 0),
          }));
  return {
    symbol,
    dates: bars.map(({ day }) => dateOf(day)),
    time: Float64Array.from(bars, ({ day }) => day * DAY_MS),
    open: Float64Array.from(bars, ({ values }) => values[0]),
    high: Float64Array.from(bars, ({ values }) => Math.max(...values)),
    low: Float64Array.from(bars, ({ values }) => Math.min(...values)),
    close: Float64Array.from(bars, ({ values }) => values[values.length - 1]),
    volume: Float64Array.from(bars, ({ sales }) => sales),
  };
}
