/** What the density looks like, wherever it stands. `hc` and `betaM` fix each other: hc = p^betaM. */
export interface Shape {
  /** The right corner, as a multiple of the left. Over 1. */
  p: number;
  /** The density at the right corner, as a multiple of that at the left. */
  hc: number;
  betaL: number;
  betaM: number;
  betaR: number;
}

/** A shape and its position. */
export interface TplParameters extends Shape {
  /** The left corner, in dollars per square foot. */
  b: number;
}

export const PARAMETER_NAMES = ['b', 'p', 'hc', 'betaL', 'betaM', 'betaR'] as const;

/** Where the fit may look. It also keeps betaR ≤ betaM ≤ betaL, which makes a day's likelihood concave in ln b. */
export interface ShapeBounds {
  minP: number;
  maxP: number;
  minBetaL: number;
  maxBetaL: number;
  minBetaR: number;
  maxBetaR: number;
}

/** A shape in u = ln x, where the log density is three straight lines: slopes a = β + 1, corners w = ln p apart. */
export interface LogShape {
  w: number;
  aL: number;
  aM: number;
  aR: number;
}

export function makeShape(p: number, betaL: number, betaM: number, betaR: number): Shape {
  // Not `**`, whose last digit differs between versions of V8.
  return { p, hc: Math.exp(betaM * Math.log(p)), betaL, betaM, betaR };
}

export function positioned({ p, hc, betaL, betaM, betaR }: Shape, b: number): TplParameters {
  return { b, p, hc, betaL, betaM, betaR };
}

export function logShapeOf({ p, betaL, betaM, betaR }: Shape): LogShape {
  return { w: Math.log(p), aL: betaL + 1, aM: betaM + 1, aR: betaR + 1 };
}

export const clamp = (value: number, low: number, high: number): number =>
  value < low ? low : value > high ? high : value;
