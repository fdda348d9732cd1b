import { expect, it } from 'vitest';
import { agreementsOf, halvesOf } from '../../../shared/evaluation/halves.ts';
import { computeVariables, type Bars } from '../../../shared/indicators/index.ts';
import { simulateSales } from '../../../shared/simulation/sales.ts';
import { fromCloses, keepBars, simulate } from '../indicators/simulated.ts';

const sales = simulateSales({ seed: 1, from: '2020-01-01', to: '2021-12-31', salesPerDay: 10, level: 200 });

it.each([
  ['with ids', sales],
  ['without', sales.map(({ date, price, area }) => ({ date, price, area }))],
])('splits sales %s evenly, whatever their order', (_, all) => {
  const halves = halvesOf(all);
  expect(halves.flat()).toHaveLength(all.length);
  expect(halves[0].length / all.length).toBeCloseTo(0.5, 1);
  expect(halvesOf(all.toReversed()).map((half) => half.reverse())).toEqual(halves);
});

it("keeps a home's sales together", () => {
  const [first, second] = halvesOf(sales).map((half) => new Set(half.map(({ id }) => id)));
  expect(first.size + second.size).toBeLessThan(sales.length);
  expect(first.intersection(second).size).toBe(0);
});

function agreement(definition: string, first: Bars, second: Bars) {
  const halfOf = (bars: Bars) => ({ markets: [bars], computed: computeVariables(`X: ${definition}`, [bars]) });
  return agreementsOf([halfOf(first), halfOf(second)])[0];
}

it('matches the halves by date, when one lacks some bars', () => {
  const bars = simulate(1, 60);
  const sparse = keepBars(bars, (t) => t % 3 > 0);
  const close = sparse.close.map((value) => 1000 - value);
  // A cubic through four closes ends on the last of them.
  expect(agreement('CUBIC FIT VALUE 4', bars, { ...sparse, close })).toEqual({
    variable: 'X',
    market: 'M1',
    bars: 37,
    correlation: expect.closeTo(-1, 9),
    problem: null,
  });
});

it.each([
  ['RSI 60', simulate(2, 60), 'RSI needs 61 bars, and has 60'],
  ['RSI 50', simulate(2, 60), 'a correlation needs 20 bars with a value in both halves'],
  ['RSI 5', { ...fromCloses(Array(60).fill(5)), time: simulate(1, 60).time }, 'it never changes in one of the halves'],
])('gives no correlation for %s, and says why', (definition, second, problem) => {
  expect(agreement(definition, simulate(1, 60), second)).toMatchObject({ correlation: null, problem });
});
