import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { highest } from '../../../shared/indicators/maths/extremes.ts';
import { mean, standardDeviation } from '../../../shared/indicators/maths/moments.ts';
import { quantiles } from '../../../shared/indicators/maths/quantiles.ts';
import { squash } from '../../../shared/indicators/maths/squash.ts';
import { morlet } from './naive/filters.ts';
import { average, notation, Q, sd, simpson, upTo, windowOf } from './naive/notation.ts';
import { PRICES } from './naive/prices.ts';
import { fromCloses, random, simulate } from './simulated.ts';
import { expectSeries, present, valuesOf } from './values.ts';

describe('S', () => {
  it('has Φ to 1e-10', () => {
    const errors = upTo(-90, 90).map((i) => {
      const z = i * 0.10003;
      return Math.abs(squash(z) / 100 - simpson((x) => Math.exp((-x * x) / 2), z, 2000) / Math.sqrt(2 * Math.PI));
    });
    expect(Math.max(...errors)).toBeLessThan(1e-10);
  });

  it('is ±50 at infinity, and keeps a missing value missing', () => {
    expect([-Infinity, Infinity, NaN].map(squash)).toEqual([-50, 50, NaN]);
  });
});

describe('moving statistics', () => {
  it('agree with each window worked afresh, through ties and missing values', () => {
    const value = fc.oneof({ weight: 60, arbitrary: fc.integer({ min: -9, max: 9 }) }, fc.constant(NaN));
    fc.assert(
      fc.property(
        fc.array(value, { size: 'max', maxLength: 150 }),
        fc.integer({ min: 1, max: 50 }),
        fc.nat(8),
        (values, n, eighths) => {
          const x = Float64Array.from(values);
          const afresh = (f: (xs: number[]) => number) =>
            values.map((_, t) => f(windowOf((bar) => values[bar] ?? NaN, n, t)));
          expectSeries(
            [...quantiles(x, n, [eighths / 8])[0]],
            afresh((xs) => Q(xs, eighths / 8)),
            'quantile',
            1e-12,
          );
          expectSeries([...mean(x, n)], afresh(average), 'mean', 1e-12);
          expectSeries([...standardDeviation(x, n)], afresh(sd), 'deviation', 1e-12);
          expectSeries(
            [...highest(x, n)],
            afresh((xs) => Math.max(...xs)),
            'highest',
            0,
          );
        },
      ),
      { seed: 1, numRuns: 200 },
    );
  });

  it('forget an outlier as soon as it leaves the window', () => {
    const x = Float64Array.from([1, 2, 1e18, 3, 4, 5, 6]);
    expect([...mean(x, 3).subarray(5)]).toEqual([4, 5]);
    expect(standardDeviation(x, 3)[5]).toBeCloseTo(Math.sqrt(2 / 3), 14);
  });
});

describe('awkward prices', () => {
  it('give the deviation from a trend that fits to nine digits', () => {
    const noise = random(1);
    const bars = fromCloses(upTo(0, 99).map((t) => Math.exp(0.05 * t + 1e-9 * noise())));
    const expected = PRICES['LINEAR DEVIATION'](notation(bars), 30);
    expectSeries(valuesOf('LINEAR DEVIATION 30', [bars])[0], upTo(0, 99).map(expected), '', 1e-3);
  });

  it('give no deviation from an exact trend, or from an index that differs only in scale', () => {
    const growth = fromCloses(upTo(0, 99).map((t) => 1.01 ** t));
    const walk = simulate(1, 100).close;
    const [market, index] = [1, 7].map((factor) => fromCloses(walk.map((close) => factor * close)));
    expect(new Set(present(valuesOf('CUBIC DEVIATION 30', [growth])[0]))).toEqual(new Set([0]));
    expect(new Set(present(valuesOf('DEVIATION FROM INDEX FIT 30 0', [market], { indexes: [index] })[0]))).toEqual(
      new Set([0]),
    );
  });

  it('leave RSI where it was, however long they stay flat', () => {
    const [values] = valuesOf('RSI 2', [fromCloses([10, 13, 12, ...Array<number>(3000).fill(12)])]);
    expect(new Set(values.slice(2))).toEqual(new Set([75]));
  });

  it('are used as they are when a close lies outside the range', () => {
    const bars = { ...fromCloses([10, 13]), high: [11, 12], low: [8, 9] };
    expect(valuesOf('STOCHASTIC K 2', [bars])[0]).toEqual([NaN, 125]);
  });
});

describe('the Morlet filter against which the engine is checked', () => {
  it('turns a wave of its own period into the cosine and the velocity of 20 bars before', () => {
    const [Re, Im] = [true, false].map((real) => morlet((t) => Math.cos((2 * Math.PI * t) / 10), 10, 10, real));
    const angles = upTo(0, 9).map((t) => (2 * Math.PI * (t - 20)) / 10);
    expectSeries(upTo(0, 9).map(Re), angles.map(Math.cos), 'Re', 1e-4);
    expectSeries(
      upTo(0, 9).map(Im),
      angles.map((angle) => -Math.sin(angle)),
      'Im',
      1e-4,
    );
  });
});
