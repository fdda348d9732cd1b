import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { DEFAULT_METHOD_SETTINGS as BOUNDS } from '../../../../shared/method/method-settings.ts';
import { sample } from '../../../../shared/method/tpl/distribution.ts';
import { fitShape } from '../../../../shared/method/tpl/fit.ts';
import { windowLogLikelihood } from '../../../../shared/method/tpl/position.ts';
import { logShapeOf, makeShape, type Shape, type ShapeBounds } from '../../../../shared/method/tpl/shape.ts';
import { sortDays } from '../../../../shared/method/tpl/sorted-days.ts';
import { seededRandom } from '../../../../shared/simulation/random.ts';
import { HARD_MARKETS, searchSlowly, valueOf } from './hard-markets.ts';
import { dayLogs } from './literal.ts';

function drawWindow(shape: Shape, salesPerDay: number) {
  const random = seededRandom(7);
  const day = (b: number) => Array.from({ length: salesPerDay }, () => Math.log(sample({ ...shape, b }, random)));
  return sortDays(Array.from({ length: 250 }, (_, place) => day(150 + place / 2)));
}

function expectWithin(bounds: ShapeBounds, { p, betaL, betaM, betaR }: Shape) {
  for (const chain of [
    [bounds.minP, p, bounds.maxP],
    [bounds.minBetaL, betaL, bounds.maxBetaL],
    [bounds.minBetaR, betaR, bounds.maxBetaR],
    [betaR, betaM, betaL],
  ]) {
    expect(chain.every(Number.isFinite)).toBe(true);
    expect(chain).toEqual(chain.toSorted((a, b) => a - b));
  }
}

describe('the fitted shape', () => {
  it.each([
    makeShape(1.6, 4, -0.5, -6),
    makeShape(2.2, 6.5, -1, -5),
    makeShape(1.4, 1.2, -2, -4.5),
    makeShape(4, 3, 0.7, -9),
  ])('recovers p $p, betaL $betaL, betaM $betaM and betaR $betaR from a rising market', (truth) => {
    const window = drawWindow(truth, 400);
    const fitted = fitShape(window, BOUNDS);
    for (const name of ['p', 'betaL', 'betaR'] as const) {
      expect(Math.abs(fitted[name] / truth[name] - 1), name).toBeLessThan(0.05);
    }
    expect(Math.abs(fitted.betaM - truth.betaM)).toBeLessThan(0.15);
    expect(windowLogLikelihood(window, logShapeOf(fitted))).toBeGreaterThan(
      windowLogLikelihood(window, logShapeOf(truth)),
    );
  });

  it.each(Object.entries(HARD_MARKETS))('is within 0.5 of a slow search on a %s market', (_, draw) => {
    const window = draw(9);
    expect(searchSlowly(window, 700) - valueOf(window, fitShape(window, BOUNDS))).toBeLessThan(0.5);
  });

  it('is within the bounds for any sales at all', () => {
    fc.assert(
      fc.property(fc.array(dayLogs(), { minLength: 1, maxLength: 12 }), (days) => {
        expectWithin(BOUNDS, fitShape(sortDays(days), BOUNDS));
      }),
      { numRuns: 200 },
    );
  });

  it.each([
    { minP: 2, maxP: 2, minBetaL: 1, maxBetaL: 1, minBetaR: -3, maxBetaR: -3 },
    { minP: 3, maxP: 4, minBetaL: 6, maxBetaL: 7, minBetaR: -4, maxBetaR: -2.5 },
    { minP: 1.01, maxP: 100, minBetaL: 1e-9, maxBetaL: 50, minBetaR: -50, maxBetaR: -2 },
  ])('keeps to other bounds, with p from $minP to $maxP', (bounds) => {
    fc.assert(
      fc.property(fc.array(dayLogs(), { minLength: 1, maxLength: 12 }), (days) => {
        expectWithin(bounds, fitShape(sortDays(days), bounds));
      }),
      { numRuns: 50 },
    );
  });
});
