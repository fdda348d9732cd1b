import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  cumulative,
  density,
  median,
  quantile,
  sample,
  X_MAX,
  X_MIN,
} from '../../../../shared/method/tpl/distribution.ts';
import { makeShape, type TplParameters } from '../../../../shared/method/tpl/shape.ts';
import { seededRandom } from '../../../../shared/simulation/random.ts';
import { across, boundedShapes, integrate } from './literal.ts';

const at = (b: number, ...shape: Parameters<typeof makeShape>) => ({ b, ...makeShape(...shape) });
const massBelow = (parameters: TplParameters, x: number) =>
  integrate((u) => density(parameters, Math.exp(u)) * Math.exp(u), Math.log(X_MIN), Math.log(x), 100_000);

describe.each([
  ['a usual shape', at(200, 1.6, 4, -0.5, -6)],
  ['betaM = −1', at(200, 2, 3, -1, -5)],
  ['betaR = −1', at(200, 2, 3, 0.5, -1)],
  ['every exponent −1', at(200, 2, -1, -1, -1)],
  ['a heavy tail that the cutoff trims', at(20_000, 10, 0.01, -0.5, -2)],
  ['a right corner beyond the cutoff', at(600_000, 10, 2, 1, -3)],
  ['a rising right tail', at(200, 2, 1, -3, 0.5)],
])('the density with %s', (_, parameters) => {
  it('integrates to 1, and to a half at the median', () => {
    expect(massBelow(parameters, X_MAX)).toBeCloseTo(1, 5);
    expect(massBelow(parameters, median(parameters))).toBeCloseTo(0.5, 5);
  });

  it('has a distribution function that its quantile inverts', () => {
    for (const q of [1e-6, 0.01, 0.2, 0.5, 0.8, 0.99, 1 - 1e-9]) {
      expect(cumulative(parameters, quantile(parameters, q)) / q).toBeCloseTo(1, 8);
    }
  });

  it('is empty outside the cutoffs', () => {
    expect([density(parameters, 0), density(parameters, 2e6)]).toEqual([0, 0]);
    expect([cumulative(parameters, -1), cumulative(parameters, Infinity)]).toEqual([0, 1]);
    expect(quantile(parameters, 0) / X_MIN).toBeCloseTo(1, 9);
    expect(quantile(parameters, 1)).toBe(X_MAX);
  });
});

it('is a power law on each range, and stands hc times as high at the right corner', () => {
  const parameters = at(100, 2, 3, -0.5, -4);
  const ratio = (x: number, y: number) => density(parameters, x) / density(parameters, y);
  expect(ratio(50, 100)).toBeCloseTo(0.125, 12);
  expect(ratio(200, 100)).toBeCloseTo(parameters.hc, 12);
  expect(ratio(121, 100)).toBeCloseTo(1 / 1.1, 12);
  expect(ratio(400, 200)).toBeCloseTo(1 / 16, 12);
});

it('is smooth through betaM = −1', () => {
  const middle = median(at(200, 2, 3, -1, -5));
  for (const step of [-1e-9, -1e-15, 1e-15, 1e-9]) expect(median(at(200, 2, 3, -1 + step, -5))).toBeCloseTo(middle, 6);
});

it('inverts its distribution function for any shape within the bounds', () => {
  fc.assert(
    fc.property(boundedShapes, across(1, 5000), across(0.001, 0.999), (shape, b, q) => {
      expect(cumulative({ ...shape, b }, quantile({ ...shape, b }, q))).toBeCloseTo(q, 10);
    }),
  );
});

it('draws samples that pass a Kolmogorov-Smirnov test', () => {
  const parameters = at(200, 1.6, 4, -1, -6);
  const random = seededRandom(1);
  const draws = Float64Array.from({ length: 10_000 }, () => sample(parameters, random)).sort();
  const distance = Math.max(...draws.map((x, rank) => Math.abs(cumulative(parameters, x) - rank / draws.length)));
  expect(distance).toBeLessThan(1.63 / Math.sqrt(draws.length));
});
