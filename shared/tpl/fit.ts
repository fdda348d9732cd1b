// The search for a window's shape.
import { clamp, makeShape, type Shape, type ShapeBounds } from './shape.ts';
import { SlopeSolver } from './slopes.ts';
import type { SortedDays } from './sorted-days.ts';
import { Sweeper } from './sweep.ts';

export function fitShape(days: SortedDays, bounds: ShapeBounds): Shape {
  const sweeper = new Sweeper(days);
  const solver = new SlopeSolver(bounds);
  const [minW, maxW] = [Math.log(bounds.minP), Math.log(bounds.maxP)];
  let best = { w: minW, aL: solver.minAL, aM: 0, aR: solver.maxAR, value: -Infinity };
  for (let step = 0; step <= 24; step++) {
    const shape = { ...best, w: minW * Math.exp((Math.log(maxW / minW) * step) / 24) };
    for (let round = 0; round < 20; round++) shape.value = solver.solve(shape, sweeper.sweep(shape));
    if (shape.value > best.value) best = shape;
  }
  const betaL = clamp(best.aL - 1, bounds.minBetaL, bounds.maxBetaL);
  const betaR = clamp(best.aR - 1, bounds.minBetaR, bounds.maxBetaR);
  return makeShape(clamp(Math.exp(best.w), bounds.minP, bounds.maxP), betaL, clamp(best.aM - 1, betaR, betaL), betaR);
}
