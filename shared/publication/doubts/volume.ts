// Stretches of workdays that are far short of the usual sales.
import { cumsum, median, range } from 'd3-array';
import type { Doubt } from '../../store/approvals.ts';

/** Lengths in workdays. The longer ones can tell a gap from chance in a thin market. */
const STRETCHES = [3, 10, 20];
/** A stretch is short under this share of the usual. Christmas week stays above it on real markets. */
const SHORT_SHARE = 0.25;
/** A day of such a stretch is let off when it has this share of a usual day's sales itself. */
const FULL_DAY_SHARE = 0.5;
/** The usual is the median stretch of so many workdays before it. At a series' start, those after it serve. */
const USUAL_WORKDAYS = 65;
const LEAST_STRETCHES = 5;
/** Chance must give so few sales less often than e to the minus this, or one time in 160,000. */
const LEAST_SURPRISE = 12;

/** By Chernoff's bound on a Poisson count. */
const isBeyondChance = (sales: number, usual: number): boolean =>
  usual - sales + (sales > 0 ? sales * Math.log(sales / usual) : 0) > LEAST_SURPRISE;

const isShort = (sales: number, usual: number): boolean => sales < SHORT_SHARE * usual && isBeyondChance(sales, usual);

/** `days` has every workday from the first with a value to the last. */
export function shortDays(days: readonly { date: string; sales: number }[]): Doubt[] {
  const totals = [0, ...cumsum(days, ({ sales }) => sales)];
  const doubts = new Map<string, Doubt>();
  for (const length of STRETCHES) {
    const sums = range(days.length - length + 1).map((first) => totals[first + length] - totals[first]);
    for (const first of days.keys()) {
      const before = sums.slice(Math.max(0, first - USUAL_WORKDAYS), Math.max(0, first - length + 1));
      const others = before.length >= LEAST_STRETCHES ? before : sums.slice(first + length, first + USUAL_WORKDAYS);
      const usual = others.length >= LEAST_STRETCHES ? (median(others) ?? 0) : 0;
      // A stretch that runs past the last value is judged on the days that it has.
      const stretch = days.slice(first, first + length);
      const [sales, expected] = [totals[first + stretch.length] - totals[first], (usual * stretch.length) / length];
      if (!isShort(sales, expected)) continue;
      const reason = `${days[first].date} to ${stretch[stretch.length - 1].date} has ${sales} sales, where ${Math.round(expected)} are usual`;
      for (const { date } of stretch.filter((day) => day.sales < (FULL_DAY_SHARE * usual) / length)) {
        if (!doubts.has(date)) doubts.set(date, { date, kind: 'short', reason });
      }
    }
  }
  return [...doubts.values()];
}
