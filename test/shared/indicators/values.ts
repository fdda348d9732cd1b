import { expect } from 'vitest';
import { computeVariables, type Bars, type ComputeOptions } from '../../../shared/indicators/index.ts';

/** One definition's values, for each market. */
export const valuesOf = (definition: string, markets: Bars[], options?: ComputeOptions) =>
  computeVariables(`X: ${definition}`, markets, options).markets.map(({ values }) => [...values[0]]);

/** Missing at the same bars, and elsewhere within `tolerance`, which is relative for values over 1. */
export function expectSeries(actual: number[], expected: number[], label = '', tolerance = 1e-6) {
  const agrees = (value: number, t: number) =>
    Number.isNaN(value)
      ? Number.isNaN(actual[t])
      : Math.abs(actual[t] - value) <= tolerance * Math.max(1, Math.abs(value));
  const wrong = expected.flatMap((value, t) => (agrees(value, t) ? [] : [`bar ${t}: ${actual[t]}, not ${value}`]));
  expect(actual, label).toHaveLength(expected.length);
  expect(wrong.slice(0, 3), `${label}: ${wrong.length} bars differ`).toEqual([]);
}

export const present = (values: Iterable<number>) => [...values].filter((value) => !Number.isNaN(value));
