import { expect, test } from 'vitest';
import { addDays, dayOf } from '../../../shared/calendar/days.ts';
import { buildHistory } from '../../../shared/method/history.ts';
import { observe } from '../../../shared/method/index-figures.ts';
import { DEFAULT_METHOD_SETTINGS } from '../../../shared/method/method-settings.ts';
import type { Sale } from '../../../shared/method/sale.ts';
import { simulateSales } from '../../../shared/simulation/sales.ts';

const DATE = '2022-06-15';
const market = (salesPerDay: number) =>
  simulateSales({ seed: 3, from: '2022-01-03', to: DATE, salesPerDay, level: 250 });
const before = market(60).filter(({ date }) => date < DATE);
const usual = market(60).filter(({ date }) => date === DATE);

const observed = (ofDay: Sale[], { earlier = before, age = 365, settings = {} } = {}) =>
  observe(buildHistory('test', [...earlier, ...ofDay], addDays(DATE, -age)), dayOf(DATE), {
    ...DEFAULT_METHOD_SETTINGS,
    ...settings,
  })!;

test('a usual day has no flag', () => {
  expect(observed(usual).flags).toEqual([]);
});

test('thin is under 10 sales, and short-history lasts until the first sale is 365 days old', () => {
  const earlier = market(10).filter(({ date }) => date < DATE);
  expect(observed(usual.slice(0, 10), { earlier }).flags).toEqual([]);
  expect(observed(usual.slice(0, 9), { earlier }).flags).toEqual(['thin']);
  expect(observed(usual, { age: 364 }).flags).toEqual(['short-history']);
});

test('low-volume marks a day most of whose records have yet to come', () => {
  expect(observed(usual.slice(0, 15)).flags).toEqual(['low-volume']);
  expect(observed(usual.slice(0, 35)).flags).toEqual([]);
});

test('low-volume goes by the weekday, so a weekday that is always quiet is not marked', () => {
  const earlier = before.filter(({ date }, row) => (dayOf(DATE) - dayOf(date)) % 7 !== 0 || row % 4 === 0);
  expect(observed(usual.slice(0, 15), { earlier }).flags).toEqual([]);
});

test('poor-fit marks a day that mixes two markets', () => {
  const mixed = usual.map((sale, row) => (row % 2 ? sale : { ...sale, price: sale.price * 5 }));
  expect(observed(mixed).flags).toEqual(['poor-fit']);
});

test('repeated-price marks one price on many rows, and changes no figure', () => {
  const bulk = usual.map((sale, row) => (row < 12 ? { ...sale, price: 450_000 } : sale));
  expect(observed(bulk).flags).toEqual(['repeated-price']);
  expect(observed(bulk, { settings: { repeatedPriceShare: 1 } })).toEqual({ ...observed(bulk), flags: [] });
});
