import { LIMITS } from '../limits.ts';
import type { Market } from '../market.ts';
import type { Series } from '../maths/series.ts';

/**
 * Where a formula comes from. V: agrees with the original program's output. M: fixed by its manual. B: rests on its
 * author's books or a public port. C: a constant or method is our own, so the numbers differ from the original's.
 */
export type Standing = 'V' | 'M' | 'B' | 'C';

export interface Parameter {
  name: string;
  whole: boolean;
  min: number;
  max: number;
  /** An end of min…max that is itself not allowed. */
  excludes?: 'min' | 'max';
  /** The value if it is left out. Without this it must be given. */
  default?: number;
  /** It is given as many times as the parameter before it says. */
  repeats?: boolean;
}

/** How `PURIFIED INDEX` chose its models in one market. */
export interface Selection {
  meanRSquared: number;
  /** Each candidate's percentage of all selections. */
  candidates: { name: string; percent: number }[];
}

/** What the reference page says, and the same as a function of the parameters. */
export type Stated<T> = readonly [text: string, of: (parameters: number[]) => T];

interface Entry {
  name: string;
  parameters: Parameter[];
  /** Conditions that tie the parameters together. */
  rules?: Stated<boolean>[];
  formula: string;
  range: string;
  /** A family that lists V skips leading bars that have no volume. */
  inputs: string;
  standing: Standing;
  /** The first bar with a value. */
  first: Stated<number>;
  /** The furthest later bar that it reads. */
  ahead?: Stated<number>;
  /** The earliest price from which a target measures its move. Without this, the close of its own bar or one before. */
  startsAt?: (parameters: number[]) => 'close' | 'next open' | 'next close';
  /** In place of `ahead`, where that differs from bar to bar: the last bar that each one reads. */
  reach?: (market: Market) => Series;
  /**
   * For a family with no window. Under CLEAN RAW DATA, a recursive one loses `first` bars as any other does, and then
   * goes on with a fading trace of the suspect bar. A path family loses the suspect bar alone.
   */
  memory?: 'recursive' | 'path';
  barsIndexModifiers?: boolean;
  /** Steps for each bar, where that grows with the parameters. */
  cost?: (parameters: number[]) => number;
  /** Variables with the same `cost` and parameters do that work once between them. */
  sharesWork?: boolean;
  /** Its values drift with the market, so a list that does not normalise them gets a warning. */
  wantsHistory?: boolean;
}

interface OfOneMarket extends Entry {
  /** Returns a series of its own, which the caller may write to. */
  compute: (market: Market, parameters: number[]) => Series;
}

interface OfMarketAndIndex extends Entry {
  /** The two have the same times. */
  relate: (market: Market, index: Market, parameters: number[], report: (selection: Selection) => void) => Series;
}

export type Family = OfOneMarket | OfMarketAndIndex;

export interface Topic {
  title: string;
  /** The definitions that its formulas use, in Markdown. */
  notes: string;
  targets?: boolean;
  families: Family[];
}

export const whole = (name: string, min = 1, max: number = LIMITS.window): Parameter => ({
  name,
  whole: true,
  min,
  max,
});

export const real = (name: string, min: number, max: number, excludes?: 'min' | 'max'): Parameter => ({
  name,
  whole: false,
  min,
  max,
  ...(excludes && { excludes }),
});

/** Such as `n is a whole number from 2 to 100,000`. */
export function describeBounds({ name, whole, min, max, excludes }: Parameter): string {
  const [from, to] = [min, max].map((bound) => bound.toLocaleString('en-US'));
  const span = { min: `over ${from}, up to ${to}`, max: `from ${from} to under ${to}`, none: `from ${from} to ${to}` };
  return `${name} is a ${whole ? 'whole ' : ''}number ${span[excludes ?? 'none']}`;
}

/** Such as `HIT OR MISS up down k [m]`. */
export const signatureOf = ({ name, parameters }: Pick<Family, 'name' | 'parameters'>): string =>
  [name, ...parameters.map((p) => (p.default === undefined ? p.name + (p.repeats ? '…' : '') : `[${p.name}]`))].join(
    ' ',
  );

export const SHORT_UNDER_LONG: Stated<boolean> = ['s < l', ([s, l]) => s < l];

/** The m of the families that compare a window of n bars with one of l. */
export const MULTIPLIER = real('m', 1, LIMITS.window, 'min');
export const longWindow = (n: number, m: number): number => Math.floor(n * m + 1e-9);
export const LONG_WINDOW_FITS: Stated<boolean> = [
  `n < ⌊n·m⌋ ≤ ${LIMITS.window.toLocaleString('en-US')}`,
  ([n, m]) => n < longWindow(n, m) && longWindow(n, m) <= LIMITS.window,
];
