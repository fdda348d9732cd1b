import { IndicatorError } from './errors.ts';

/** One market's history, oldest bar first. The columns are of equal length, and are never written to. */
export interface Bars {
  symbol: string;
  /** Milliseconds since 1970, rising. Dates and months are read from it in UTC. */
  time: ArrayLike<number>;
  open: ArrayLike<number>;
  high: ArrayLike<number>;
  low: ArrayLike<number>;
  close: ArrayLike<number>;
  volume: ArrayLike<number>;
  /** What `RESIDUAL` takes from a target. NaN where there is none. */
  filter?: ArrayLike<number>;
}

export const COLUMNS = ['time', 'open', 'high', 'low', 'close', 'volume'] as const;
export type Columns = Record<(typeof COLUMNS)[number], Float64Array>;

export interface CheckedBars extends Columns {
  symbol: string;
  filter?: Float64Array;
}

/** Between these, no square or product of prices and volumes can overflow or vanish. */
export const LEAST_PRICE = 1e-30;
export const GREATEST_AMOUNT = 1e30;
const LAST_TIME = 8.64e15;

/** The first bar that is not within least…greatest, or −1. */
function firstOutside(column: Float64Array, least: number, greatest: number): number {
  for (let t = 0; t < column.length; t++) if (!(column[t] >= least && column[t] <= greatest)) return t;
  return -1;
}

function firstOutOfOrder(time: Float64Array): number {
  for (let t = 0, before = -LAST_TIME; t < time.length; before = time[t++]) {
    if (!(time[t] > before && time[t] < LAST_TIME)) return t;
  }
  return -1;
}

export function checkBars(bars: Bars): CheckedBars {
  const { symbol } = bars;
  const read = (name: string, values: ArrayLike<unknown> | undefined): Float64Array => {
    if (values?.length !== bars.time.length) {
      throw new IndicatorError(`${symbol} has ${bars.time.length} times but ${values?.length ?? 0} values of ${name}`);
    }
    if (values instanceof Float64Array) return values;
    // Left to itself, a typed array would turn null into 0.
    return new Float64Array(values.length).map((_, t) => (typeof values[t] === 'number' ? values[t] : NaN));
  };
  const checked = (name: keyof Columns, expected: string, firstBad: (column: Float64Array) => number): Float64Array => {
    const column = read(name, bars[name]);
    const t = firstBad(column);
    if (t < 0) return column;
    throw new IndicatorError(`${symbol}, bar ${t}: expected ${name} to be ${expected}, got ${bars[name][t]}`);
  };
  const price = (name: keyof Columns): Float64Array =>
    checked(name, `a number from ${LEAST_PRICE} to ${GREATEST_AMOUNT}`, (column) =>
      firstOutside(column, LEAST_PRICE, GREATEST_AMOUNT),
    );
  return {
    symbol,
    time: checked('time', 'milliseconds, later than the bar before', firstOutOfOrder),
    open: price('open'),
    high: price('high'),
    low: price('low'),
    close: price('close'),
    volume: checked('volume', `a number from 0 to ${GREATEST_AMOUNT}`, (column) =>
      firstOutside(column, 0, GREATEST_AMOUNT),
    ),
    filter: bars.filter && read('filter', bars.filter),
  };
}
