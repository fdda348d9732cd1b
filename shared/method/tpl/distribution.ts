// The triple power law between its cutoffs. In t = ln(x/b) each of its three ranges is an exponential, so one pair of
// formulas serves them all. They stay smooth through β = −1, and hold when a corner lies beyond a cutoff.
import { clamp, logShapeOf, type LogShape, type TplParameters } from './shape.ts';

/** The cutoffs, in dollars per square foot. */
export const X_MIN = 1e-5;
export const X_MAX = 1e6;
const LOG_X_MIN = Math.log(X_MIN);
const LOG_X_MAX = Math.log(X_MAX);

/** ln of the density of t, taken as 0 at the left corner. */
function logHeight({ w, aL, aM, aR }: LogShape, t: number): number {
  return t <= 0 ? aL * t : t < w ? aM * t : aM * w + aR * (t - w);
}

/** The mass from `from` to `to` within one range. It is measured from the higher end, so that nothing overflows. */
function rangeMass(shape: LogShape, slope: number, from: number, to: number): number {
  if (to <= from) return 0;
  const fall = Math.abs(slope);
  const length = fall === 0 ? to - from : -Math.expm1(-fall * (to - from)) / fall;
  return Math.exp(logHeight(shape, slope > 0 ? to : from)) * length;
}

/** The t that has `share` of a range's mass below it. */
function rangeQuantile(slope: number, from: number, to: number, share: number): number {
  const rise = slope * (to - from);
  if (rise === 0) return from + share * (to - from);
  if (rise > 1) return to + Math.log(share + (1 - share) * Math.exp(-rise)) / slope;
  return from + Math.log1p(share * Math.expm1(rise)) / slope;
}

function massBetween(shape: LogShape, from: number, to: number): number {
  const left = clamp(0, from, to);
  const right = clamp(shape.w, from, to);
  return (
    rangeMass(shape, shape.aL, from, left) +
    rangeMass(shape, shape.aM, left, right) +
    rangeMass(shape, shape.aR, right, to)
  );
}

/** Z, the mass between the cutoffs at position ln b. It is (J_L + J_M + J_R) / b. */
export function totalMass(shape: LogShape, logB: number): number {
  return massBetween(shape, LOG_X_MIN - logB, LOG_X_MAX - logB);
}

export function density(parameters: TplParameters, x: number): number {
  if (x < X_MIN || x > X_MAX) return 0;
  const shape = logShapeOf(parameters);
  const logB = Math.log(parameters.b);
  return Math.exp(logHeight(shape, Math.log(x) - logB)) / (x * totalMass(shape, logB));
}

/** The share of sales at or below `x`. */
export function cumulative(parameters: TplParameters, x: number): number {
  const shape = logShapeOf(parameters);
  const logB = Math.log(parameters.b);
  return massBetween(shape, LOG_X_MIN - logB, Math.log(clamp(x, X_MIN, X_MAX)) - logB) / totalMass(shape, logB);
}

/** The x that has the share `q` of sales below it. */
export function quantile(parameters: TplParameters, q: number): number {
  if (q >= 1) return X_MAX;
  const shape = logShapeOf(parameters);
  const logB = Math.log(parameters.b);
  const [lowest, highest] = [LOG_X_MIN - logB, LOG_X_MAX - logB];
  const edges = [lowest, clamp(0, lowest, highest), clamp(shape.w, lowest, highest), highest];
  let wanted = q * totalMass(shape, logB);
  for (const [range, slope] of [shape.aL, shape.aM, shape.aR].entries()) {
    const [from, to] = [edges[range], edges[range + 1]];
    const mass = rangeMass(shape, slope, from, to);
    if (wanted < mass) return clamp(Math.exp(logB + rangeQuantile(slope, from, to, wanted / mass)), X_MIN, X_MAX);
    wanted -= mass;
  }
  return X_MAX;
}

export const median = (parameters: TplParameters): number => quantile(parameters, 0.5);

/** One draw. `random` gives numbers that are uniform from 0 to 1. */
export const sample = (parameters: TplParameters, random: () => number): number => quantile(parameters, random());
