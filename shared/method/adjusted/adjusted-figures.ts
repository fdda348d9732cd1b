// From a window's sales, its effects and a basket to a workday's adjusted figures.
import { WINDOW_DAYS, type Day } from '../../calendar/days.ts';
import { trailingHomes, trailingSales, type History } from '../history.ts';
import { observe, rounded } from '../index-figures.ts';
import type { MethodSettings } from '../method-settings.ts';
import type { AdjustedFigures, AdjustedParameters, IndexObservation, Observation } from '../observation.ts';
import { median } from '../tpl/distribution.ts';
import { fitShapeRoughly } from '../tpl/fit.ts';
import { positionMoments } from '../tpl/position-error.ts';
import { bestPosition } from '../tpl/position.ts';
import { logShapeOf, positioned, type Shape, type ShapeBounds } from '../tpl/shape.ts';
import { countDays, countSales, poolDays, sliceDays, sortDays, type SortedDays } from '../tpl/sorted-days.ts';
import { basketOn, effectOn, mixOf, type Basket } from './basket.ts';
import { estimateEffects, withoutEffects, type Effects } from './effects.ts';

/** A day's figures, with what they rest on that is too large to go in them. */
export interface Observed {
  observation: Observation;
  effects: Effects;
}

type Adjusted = AdjustedFigures & { parameters: AdjustedParameters };

/** The residuals are about half as wide as what was sold, so their shape may be twice as steep and half as long. */
function boundsForResiduals({ minP, maxP, minBetaL, maxBetaL, minBetaR, maxBetaR }: ShapeBounds): ShapeBounds {
  const steeper = (beta: number): number => 2 * (beta + 1) - 1;
  return { minP: Math.sqrt(minP), maxP, minBetaL, maxBetaL: steeper(maxBetaL), minBetaR: steeper(minBetaR), maxBetaR };
}

/**
 * Each day's position and each zone's effect is fitted to the very sales that give the shape, so the shape comes out
 * too sharp, and more so with few sales a day. The constants bring ±1.96 errors near to covering 95% in simulations.
 */
const wideningFor = (residuals: SortedDays): number =>
  1.05 + 0.5 / Math.sqrt(countSales(residuals) / countDays(residuals));

function figuresOf(
  history: History,
  day: Day,
  residuals: SortedDays,
  shape: Shape,
  effects: Effects,
  basket?: Basket,
): Adjusted {
  const lift = Math.exp(effectOn(basket ?? mixOf(trailingHomes(history, day, WINDOW_DAYS)), effects));
  const logShape = logShapeOf(shape);
  const [daily, weekly, monthly] = [1, 7, 28].map((length) => {
    const days = countDays(trailingSales(history, day, length));
    const pooled = poolDays(sliceDays(residuals, countDays(residuals) - days, countDays(residuals)));
    const peak = bestPosition(pooled, 0, logShape);
    const { mean, meanSquare } = positionMoments(pooled, 0, logShape, peak);
    const b = Math.exp(peak + mean) * lift;
    const value = median({ ...shape, b });
    return { b, ...rounded(value, value * Math.sqrt(meanSquare - mean * mean) * wideningFor(residuals)) };
  });
  return {
    adjusted: daily.value,
    adjusted7: weekly.value,
    adjusted28: monthly.value,
    adjustedError: daily.error,
    adjustedError7: weekly.error,
    adjustedError28: monthly.error,
    parameters: { ...positioned(shape, daily.b), basket: basket?.name ?? null },
  };
}

const residualsOf = (history: History, day: Day, effects: Effects): SortedDays =>
  sortDays(withoutEffects(trailingHomes(history, day, WINDOW_DAYS), effects));

/** Given an observation's stored shape, effects and basket, this gives its adjusted figures again, with no search. */
export function adjustedFromShape(
  history: History,
  day: Day,
  shape: Shape,
  effects: Effects,
  basket?: Basket,
): Adjusted {
  return figuresOf(history, day, residualsOf(history, day, effects), shape, effects, basket);
}

function joined(index: IndexObservation, { parameters: adjusted, ...figures }: Adjusted): Observation {
  if (![adjusted.b, ...Object.values(figures)].every(Number.isFinite)) {
    throw new Error(`The adjusted fit of ${index.msa} on ${index.date} gave a figure that is not a number`);
  }
  const { sales, windowSales, flags, logLikelihood, methodVersion, parameters, ...first } = index;
  const rest = { sales, windowSales, flags, logLikelihood, methodVersion };
  return { ...first, ...figures, ...rest, parameters: { ...parameters, adjusted } };
}

/** Both series for one day, or undefined when it gets no value. They depend on its window and its basket alone. */
export function observeBoth(
  history: History,
  day: Day,
  settings: MethodSettings,
  baskets: readonly Basket[],
): Observed | undefined {
  const index = observe(history, day, settings);
  if (!index) return undefined;
  const effects = estimateEffects(trailingHomes(history, day, WINDOW_DAYS));
  const residuals = residualsOf(history, day, effects);
  const shape = fitShapeRoughly(residuals, boundsForResiduals(settings));
  return {
    observation: joined(index, figuresOf(history, day, residuals, shape, effects, basketOn(baskets, day))),
    effects,
  };
}

/** The observations of those of `days` that get a value. */
export function observeDays(
  history: History,
  days: readonly Day[],
  settings: MethodSettings,
  baskets: readonly Basket[],
): Observation[] {
  return days.flatMap((day) => observeBoth(history, day, settings, baskets)?.observation ?? []);
}
