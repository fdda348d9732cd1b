import { group } from 'd3-array';
import { expect, it } from 'vitest';
import type { Sale } from '../../../shared/method/sale.ts';
import { simulatedLevel, simulateSales } from '../../../shared/simulation/sales.ts';

const MARKET = { seed: 1, from: '2021-01-01', to: '2022-12-31', salesPerDay: 60, level: 300 };
const sales = simulateSales(MARKET);
const medianPpsf = (sales: Sale[]) =>
  Float64Array.from(sales, ({ price, area }) => price / area).sort()[sales.length >> 1];

it('gives the same sales for the same seed, and only adds to them for a later end', () => {
  expect(simulateSales({ ...MARKET, to: '2021-02-01' })).toEqual(sales.filter(({ date }) => date <= '2021-02-01'));
  expect(simulateSales({ ...MARKET, to: '2021-02-01', seed: 2 })[0].price).not.toBe(sales[0].price);
});

it('has the volume and the level that were asked for', () => {
  expect(sales.length / 500 / MARKET.salesPerDay).toBeCloseTo(1, 1);
  expect(Math.abs(medianPpsf(sales) / MARKET.level - 1)).toBeLessThan(0.01);
});

it('drifts by the yearly rate', () => {
  const rising = { ...MARKET, drift: 0.2 };
  const december = simulateSales(rising).filter(({ date }) => date >= '2022-12-01');
  expect(simulatedLevel(rising, '2022-01-01')).toBeCloseTo(360, 0);
  expect(medianPpsf(december) / simulatedLevel(rising, '2022-12-15')).toBeCloseTo(1, 1);
});

it('prices dear zones and small homes higher by the square foot', () => {
  const where = (test: (sale: Sale) => boolean) => medianPpsf(sales.filter(test));
  expect(where(({ zone }) => zone === 'zone-12')).toBeGreaterThan(2 * where(({ zone }) => zone === 'zone-1'));
  expect(where(({ area }) => area < 1200)).toBeGreaterThan(1.2 * where(({ area }) => area > 2400));
  expect(simulateSales({ ...MARKET, to: '2021-01-05', zones: 0 })[0]).not.toHaveProperty('zone');
});

it('sells some homes again, later, with the same area and zone', () => {
  const resold = [...group(sales, ({ id }) => id).values()].filter(({ length }) => length > 1);
  expect(resold.length).toBeGreaterThan(100);
  expect(resold.filter(([a, b]) => a.area !== b.area || a.zone !== b.zone || a.date >= b.date)).toEqual([]);
});
