// Slow, direct sums to hold the tuned code against, and the inputs that the property tests draw.
import fc from 'fast-check';
import { makeShape, type LogShape } from '../../../../shared/method/tpl/shape.ts';

/** A number in the range, spread evenly, or one of its ends. `fc.double` alone crowds around zero. */
export const across = (min: number, max: number) =>
  fc
    .integer({ min: -500, max: 10_500 })
    .map((step) => Math.min(max, Math.max(min, min + ((max - min) * step) / 10_000)));

export const boundedShapes = fc
  .tuple(across(1.1, 10), across(0.01, 10), across(0, 1), across(-12, -2))
  .map(([p, betaL, share, betaR]) => makeShape(p, betaL, Math.min(betaL, betaR + share * (betaL - betaR)), betaR));

/** A day's ln ppsf, sometimes with many ties. */
export const dayLogs = (maxLength = 60) =>
  fc.oneof(
    fc.array(across(3, 8), { minLength: 1, maxLength, size: 'max' }),
    fc.array(fc.constantFrom<number>(5, 5.25, 6), { minLength: 1, maxLength }),
  );

/** The log likelihood of a position, less the terms that do not depend on it. */
export function heights({ w, aL, aM, aR }: LogShape, logs: ArrayLike<number>, logB: number) {
  return Array.from(logs, (u) => u - logB).reduce(
    (sum, t) => sum + aL * Math.min(t, 0) + aM * Math.min(Math.max(t, 0), w) + aR * Math.max(t - w, 0),
    0,
  );
}

/** The best of `heights` over every position that puts a sale on a corner. */
export const bestHeights = (shape: LogShape, logs: number[]) =>
  Math.max(...logs.flatMap((u) => [heights(shape, logs, u), heights(shape, logs, u - shape.w)]));

export const logMass = ({ w, aL, aM, aR }: LogShape) =>
  Math.log(1 / aL + (aM === 0 ? w : Math.expm1(aM * w) / aM) - Math.exp(aM * w) / aR);

/** The midpoint rule. */
export function integrate(f: (at: number) => number, from: number, to: number, steps: number) {
  const width = (to - from) / steps;
  let sum = 0;
  for (let step = 0; step < steps; step++) sum += f(from + (step + 0.5) * width);
  return sum * width;
}
