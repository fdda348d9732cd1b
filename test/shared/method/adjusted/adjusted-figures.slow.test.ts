import { describe, expect, test } from 'vitest';
import { dayOf } from '../../../../shared/calendar/days.ts';
import { adjustedFromShape, observeBoth, observeDays } from '../../../../shared/method/adjusted/adjusted-figures.ts';
import { basketsOf } from '../../../../shared/method/adjusted/basket.ts';
import { buildHistory } from '../../../../shared/method/history.ts';
import { daysWithValues, observe } from '../../../../shared/method/index-figures.ts';
import { DEFAULT_METHOD_SETTINGS as SETTINGS } from '../../../../shared/method/method-settings.ts';
import type { Sale } from '../../../../shared/method/sale.ts';
import { density, median } from '../../../../shared/method/tpl/distribution.ts';
import { simulateSales } from '../../../../shared/simulation/sales.ts';
import { market } from './markets.ts';

function observations(sales: Sale[], from: string, to = from, every = 1) {
  const history = buildHistory('test', sales);
  const days = daysWithValues(history, SETTINGS, dayOf(from), dayOf(to)).filter((_, at) => at % every === 0);
  return observeDays(history, days, SETTINGS, basketsOf(history, SETTINGS));
}
const mean = (values: number[]) => values.reduce((sum, value) => sum + value) / values.length;

const DATE = '2022-03-15';
const sales = market({ from: '2021-01-01', to: '2022-04-30' });
const [observation] = observations(sales, DATE);

describe('a day', () => {
  const history = buildHistory('test', sales);
  const baskets = basketsOf(history, SETTINGS);
  const { effects } = observeBoth(history, dayOf(DATE), SETTINGS, baskets)!;

  test('keeps the first series exactly as it is', () => {
    expect(observation).toMatchObject(observe(history, dayOf(DATE), SETTINGS)!);
  });

  test('depends on no later sale, and not on the order of rows', () => {
    expect(observations(sales.filter(({ date }) => date <= DATE).reverse(), DATE)).toEqual([observation]);
  });

  test('depends on no sale before its window, given its basket', () => {
    const recent = buildHistory('test', [
      ...sales.filter(({ date }) => date > '2021-03-10'),
      { ...sales[0], zone: 'other' },
    ]);
    expect(observeBoth(recent, dayOf(DATE), SETTINGS, baskets)!.observation).toEqual(observation);
  });

  test('follows from its stored shape, effects and basket', () => {
    const { parameters, ...figures } = adjustedFromShape(
      history,
      dayOf(DATE),
      observation.parameters.adjusted,
      effects,
      baskets[0],
    );
    expect(observation).toMatchObject({ ...figures, parameters: { adjusted: parameters } });
    expect(median(parameters)).toBeCloseTo(observation.adjusted, 2);
  });

  test('is at the mean of its likelihood over ln b, here summed on a grid', () => {
    const zones = new Map(effects.zones.map(([zone, level, slope]) => [zone, { level, slope }]));
    const effectOf = ({ area, zone }: Sale) => {
      const x = Math.max(-1.25, Math.min(1.25, Math.log(area / 1700)));
      return (effects.slope + zones.get(zone!)!.slope + effects.curve * x) * x + zones.get(zone!)!.level;
    };
    const basketEffect = mean(sales.filter(({ date }) => date <= baskets[0].date).map(effectOf));
    const adjusted = sales
      .filter(({ date }) => date === DATE)
      .map((sale) => (sale.price / sale.area) * Math.exp(basketEffect - effectOf(sale)));
    const shape = observation.parameters.adjusted;
    const offsets = Array.from({ length: 4001 }, (_, step) => (step - 2000) / 10_000);
    const weights = offsets.map((offset) =>
      adjusted.reduce((product, x) => product * 200 * density({ ...shape, b: shape.b * Math.exp(offset) }, x), 1),
    );
    expect(mean(offsets.map((offset, step) => offset * weights[step])) / mean(weights)).toBeCloseTo(0, 4);
  });

  test('is the same to the digit as under method version 1', () => {
    expect([observation.methodVersion, observation.adjusted, observation.adjusted28, observation.adjustedError])
      .toMatchInlineSnapshot(`
        [
          1,
          216.57,
          201.42,
          5.397,
        ]
      `);
  });
});

test('a 10% step in prices shows in full on the day that it happens', () => {
  const stepped = sales.map((sale) => (sale.date >= DATE ? { ...sale, price: 1.1 * sale.price } : sale));
  const [before, on] = observations(stepped, '2022-03-14', DATE);
  expect(before).toEqual(observations(sales, '2022-03-14')[0]);
  expect(on.adjusted / observation.adjusted).toBeCloseTo(1.1, 3);
});

test('a lasting shift toward cheap zones moves the index, and leaves the adjusted series within 1% through a renewal', () => {
  const shifted = market({ from: '2018-01-01', to: '2020-12-31', skew: (date) => (date > '2019-03' ? 0.7 : 0) });
  const [before, ...after] = [
    ['2018-09', '2019-02'],
    ['2019-04', '2019-12'],
    ['2020-01', '2020-12'],
  ].map(([from, to]) => observations(shifted, `${from}-01`, `${to}-28`, 10));
  const change = (rows: typeof before, field: 'index28' | 'adjusted28') =>
    mean(rows.map((row) => row[field])) / mean(before.map((row) => row[field])) - 1;
  for (const rows of after) {
    expect(change(rows, 'index28')).toBeLessThan(-0.15);
    expect(Math.abs(change(rows, 'adjusted28'))).toBeLessThan(0.01);
  }
  const basketDates = after.map(([{ parameters }]) => parameters.adjusted.basket!.slice(0, 10));
  expect(basketDates).toEqual(['2018-07-03', '2019-12-31']);
});

test.each([20, 60])(
  'with %d sales a day, ±1.96 standard errors cover the truth on 92 to 98% of days',
  (salesPerDay) => {
    const span = { from: '2020-01-01', to: '2022-12-31', salesPerDay };
    const coverage = (some: Sale[], value: 'index' | 'adjusted', error: 'standardError' | 'adjustedError') =>
      mean(
        observations(some, '2021-01-01', span.to).map((row) => Number(Math.abs(row[value] - 200) <= 1.96 * row[error])),
      );
    // Each series is tried on a market whose true value, as that series defines it, is 200.
    const shares = [
      coverage(simulateSales({ ...span, seed: 1, level: 200 }), 'index', 'standardError'),
      coverage(market(span), 'adjusted', 'adjustedError'),
    ];
    expect(Math.min(...shares)).toBeGreaterThanOrEqual(0.92);
    expect(Math.max(...shares)).toBeLessThanOrEqual(0.98);
  },
);

test("until the first basket is fixed, the window's own homes serve, and fixing it makes no step", () => {
  const history = buildHistory('test', sales);
  const [first] = basketsOf(history, SETTINGS);
  const [own, fixed] = [[], [first]].map(
    (baskets) => observeBoth(history, dayOf(first.date), SETTINGS, baskets)!.observation,
  );
  expect([own.parameters.adjusted.basket, fixed.parameters.adjusted.basket]).toEqual([null, first.name]);
  expect(own.adjusted).toBe(fixed.adjusted);
});

test.each([
  [
    'one price and one size',
    Array.from({ length: 120 }, () => ({ date: DATE, price: 200_000, area: 1000, zone: 'a' })),
  ],
  ['one sale a day', sales.filter((_, row) => row % 40 === 0).map((sale) => ({ ...sale, price: 200 * sale.area }))],
])('a window of %s gives its price', (_, some) => {
  expect(observations(some, DATE)[0].adjusted / 200).toBeCloseTo(1, 1);
});
