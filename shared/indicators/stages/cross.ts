// The rank and the POOLED kinds: each is a function of the markets' values at one time.
import type { Cross } from '../language/definition.ts';
import { kurtosisOf, quantileOfSorted as quantile, skewOf } from '../maths/quantiles.ts';
import { missing, quotient, spreadOrZero, type Series } from '../maths/series.ts';
import { squash } from '../maths/squash.ts';
import { eachTime } from '../timeline.ts';

const average = (x: Series, term: (value: number) => number): number =>
  x.reduce((total, value) => total + term(value), 0) / x.length;
const mean = (x: Series): number => x[0] + average(x, (value) => value - x[0]);
const between = (x: Series, low: number, high: number): number => quantile(x, high) - quantile(x, low);
const range = (x: Series): number => spreadOrZero(between(x, 0.25, 0.75), average(x, Math.abs));

function standardDeviation(x: Series): number {
  const centre = mean(x);
  return spreadOrZero(Math.sqrt(average(x, (value) => (value - centre) ** 2)), average(x, Math.abs));
}

/**
 * How far 60% of the markets have moved the same way, or 0 if fewer have. A quantile may be interpolated towards a
 * market that moved the other way, so it is stopped at 0: three rises in five never read as a fall.
 */
function consensus(x: Series): number {
  const agree = (sign: number): boolean => 5 * x.filter((value) => sign * value > 0).length >= 3 * x.length;
  if (agree(1)) return Math.max(0, quantile(x, 0.4));
  return agree(-1) ? Math.min(0, quantile(x, 0.6)) : 0;
}

/** Each takes the values in rising order. */
const POOLED: Record<Exclude<Cross['kind'], 'RANK'>, (x: Series) => number> = {
  MEAN: mean,
  MEDIAN: (x) => quantile(x, 0.5),
  IQRANGE: range,
  STDDEV: standardDeviation,
  'SCALED MEDIAN': (x) => squash(quotient(quantile(x, 0.5), range(x))),
  SKEWNESS: (x) => 50 * skewOf(quantile(x, 0.25), quantile(x, 0.5), quantile(x, 0.75), range(x)),
  KURTOSIS: (x) => squash(1.5 * kurtosisOf(between(x, 0.125, 0.875), between(x, 0.375, 0.625), range(x))),
  CLUMP60: consensus,
};

/** How many values are under `value`, or, with `orEqual`, not over it. */
function countUnder(sorted: Series, value: number, orEqual: boolean): number {
  let low = 0;
  for (let high = sorted.length; low < high;) {
    const middle = (low + high) >> 1;
    if (sorted[middle] < value || (orEqual && sorted[middle] === value)) low = middle + 1;
    else high = middle;
  }
  return low;
}

function rank(sorted: Series, value: number): number {
  if (Number.isNaN(value)) return NaN;
  return (50 * (countUnder(sorted, value, false) + countUnder(sorted, value, true) - 1)) / (sorted.length - 1) - 50;
}

/** How many of the markets must have a value at one time. */
export const fewestMarkets = ({ kind, fraction }: Cross, markets: number): number =>
  Math.max(['MEAN', 'MEDIAN', 'CLUMP60'].includes(kind) ? 1 : 2, Math.ceil(fraction * markets - 1e-9));

/** `times` and `values` hold one series for each market. */
export function acrossMarkets(cross: Cross, times: Series[], values: Series[]): Series[] {
  const { kind } = cross;
  const outs = times.map(({ length }) => missing(length));
  const fewest = fewestMarkets(cross, values.length);
  const present = new Float64Array(values.length);
  for (const bars of eachTime(times)) {
    let count = 0;
    bars.forEach((bar, market) => {
      if (bar >= 0 && !Number.isNaN(values[market][bar])) present[count++] = values[market][bar];
    });
    if (count < fewest) continue;
    const sorted = present.subarray(0, count).sort();
    const pooled = kind === 'RANK' ? undefined : POOLED[kind](sorted);
    bars.forEach((bar, market) => {
      if (bar >= 0) outs[market][bar] = pooled ?? rank(sorted, values[market][bar]);
    });
  }
  return outs;
}
