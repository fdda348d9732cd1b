import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { density } from '../../../../shared/method/tpl/distribution.ts';
import { positionError } from '../../../../shared/method/tpl/position-error.ts';
import { bestPosition, dayLogLikelihood } from '../../../../shared/method/tpl/position.ts';
import { logShapeOf, makeShape, type Shape } from '../../../../shared/method/tpl/shape.ts';
import { sortDays } from '../../../../shared/method/tpl/sorted-days.ts';
import { across, bestHeights, boundedShapes, dayLogs, heights, integrate } from './literal.ts';

const positionOf = (shape: Shape, logs: number[]) => bestPosition(sortDays([logs]), 0, logShapeOf(shape));

describe("a day's position", () => {
  it('is as likely as the best that puts a sale on a corner', () => {
    fc.assert(
      fc.property(boundedShapes, dayLogs(), (shape, logs) => {
        const logShape = logShapeOf(shape);
        expect(heights(logShape, logs, positionOf(shape, logs))).toBeCloseTo(bestHeights(logShape, logs), 7);
      }),
      { numRuns: 1000 },
    );
  });

  it('is the middle of a flat range', () => {
    expect(positionOf(makeShape(Math.E, 3, -1, -6), [5])).toBeCloseTo(4.5, 12);
    expect(positionOf(makeShape(1.1, 3, -5, -5), [4, 5, 6, 9])).toBeCloseTo(5.5, 12);
    // Flat on paper, though the three drops of 0.1 do not add up exactly in binary.
    expect(positionOf(makeShape(1.1, 0.1, -4.3, -4.3), [4, 5, 6, 9])).toBeCloseTo(7.5, 12);
  });

  it('scales exactly with the prices', () => {
    fc.assert(
      fc.property(boundedShapes, dayLogs(), across(-3, 3), (shape, logs, shift) => {
        const scaled = logs.map((u) => u + shift);
        expect(positionOf(shape, scaled)).toBeCloseTo(positionOf(shape, logs) + shift, 12);
      }),
    );
  });

  it('never falls when a price rises', () => {
    fc.assert(
      fc.property(boundedShapes, dayLogs(), across(0, 3), (shape, logs, rise) => {
        expect(positionOf(shape, logs.with(0, logs[0] + rise))).toBeGreaterThanOrEqual(positionOf(shape, logs) - 1e-12);
      }),
      { numRuns: 500 },
    );
  });

  it.each([1e9, 1001])('moves past no more than two neighbouring sales when one of 50 is at $%d', (price) => {
    const days = fc.uniqueArray(across(4, 7), { minLength: 50, maxLength: 50 });
    fc.assert(
      fc.property(boundedShapes, days, (shape, logs) => {
        const spoiled = logs.with(0, Math.log(price / 1500));
        const [low, high] = [positionOf(shape, logs), positionOf(shape, spoiled)].sort((a, b) => a - b);
        // A corner where the slope hardly changes has no hold on the position, so count at the sharper one.
        const { w, aL, aM, aR } = logShapeOf(shape);
        const corner = aL - aM >= aM - aR ? 0 : w;
        const passed = logs.slice(1).filter((u) => u - corner > low + 1e-9 && u - corner < high - 1e-9);
        expect(passed.length).toBeLessThanOrEqual(2);
      }),
      { numRuns: 500 },
    );
  });
});

it("gives a day's log likelihood as the sum of its log densities, cutoffs included", () => {
  fc.assert(
    fc.property(boundedShapes, dayLogs(), across(2, 12), (shape, logs, logB) => {
      const sum = logs.reduce((sum, u) => sum + Math.log(density({ ...shape, b: Math.exp(logB) }, Math.exp(u))), 0);
      expect(dayLogLikelihood(sortDays([[1], logs]), 1, logShapeOf(shape), logB)).toBeCloseTo(sum, 7);
    }),
  );
});

describe("a position's error", () => {
  const errorOf = (shape: Shape, logs: number[]) =>
    positionError(sortDays([logs]), 0, logShapeOf(shape), positionOf(shape, logs));

  it('is that of a Laplace density for one sale under one corner', () => {
    expect(errorOf(makeShape(2, 3, -5, -5), [5])).toBeCloseTo(Math.SQRT2 / 4, 12);
  });

  it('matches a numerical integral', () => {
    fc.assert(
      fc.property(boundedShapes, dayLogs(8), (shape, logs) => {
        const [logShape, logB, error] = [logShapeOf(shape), positionOf(shape, logs), errorOf(shape, logs)];
        const weight = (away: number) => Math.exp(heights(logShape, logs, logB + away) - heights(logShape, logs, logB));
        const moment = (power: number) => integrate((d) => d ** power * weight(d), -20 * error, 20 * error, 3000);
        expect(Math.sqrt(moment(2) / moment(0)) / error).toBeCloseTo(1, 3);
      }),
      { numRuns: 40 },
    );
  });
});
