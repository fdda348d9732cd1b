/** One number for each bar. NaN is a missing value. */
export type Series = Float64Array;

/** A spread under this share of its data's mean magnitude is rounding error, and counts as zero. */
export const NEGLIGIBLE = 1e-12;

export const missing = (length: number): Series => new Float64Array(length).fill(NaN);

export function generate(length: number, valueAt: (t: number) => number): Series {
  const out = new Float64Array(length);
  for (let t = 0; t < length; t++) out[t] = valueAt(t);
  return out;
}

/** Missing wherever `x` is. */
export function map(x: Series, f: (value: number, t: number) => number): Series {
  const out = new Float64Array(x.length);
  for (let t = 0; t < x.length; t++) out[t] = Number.isNaN(x[t]) ? NaN : f(x[t], t);
  return out;
}

/** Missing wherever either is. */
export function zip(x: Series, y: Series, f: (x: number, y: number, t: number) => number): Series {
  const out = new Float64Array(x.length);
  for (let t = 0; t < x.length; t++) out[t] = Number.isNaN(x[t]) || Number.isNaN(y[t]) ? NaN : f(x[t], y[t], t);
  return out;
}

/** x[k]: the value `k` bars before. */
export function lag(x: Series, k: number): Series {
  const out = missing(x.length);
  if (k < x.length) out.set(x.subarray(0, x.length - k), k);
  return out;
}

/** The value `k` bars later. */
export function lead(x: Series, k: number): Series {
  const out = missing(x.length);
  out.set(x.subarray(k));
  return out;
}

/** A zero denominator makes a quotient 0. */
export const quotient = (numerator: number, denominator: number): number =>
  denominator === 0 && !Number.isNaN(numerator) ? 0 : numerator / denominator;

export const spreadOrZero = (spread: number, magnitude: number): number =>
  spread < NEGLIGIBLE * magnitude ? 0 : spread;

export const subtract = (x: Series, y: Series): Series => zip(x, y, (a, b) => a - b);
export const divide = (x: Series, y: Series): Series => zip(x, y, quotient);
export const scale = (x: Series, factor: number): Series => map(x, (value) => factor * value);
export const absolute = (x: Series): Series => map(x, Math.abs);
export const delta = (x: Series, k: number): Series => map(x, (value, t) => (t < k ? NaN : value - x[t - k]));

/** The values at `bars`. A position of −1 gives a missing value. */
export const pick = (x: Series, bars: Int32Array): Series =>
  generate(bars.length, (t) => (bars[t] < 0 ? NaN : x[bars[t]]));
