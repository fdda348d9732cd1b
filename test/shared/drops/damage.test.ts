import { group } from 'd3-array';
import { describe, expect, test } from 'vitest';
import { damageIn } from '../../../shared/drops/surprises/damage.ts';
import { liveParts } from '../../../shared/ledger/ledger-state.ts';
import type { Sale } from '../../../shared/method/sale.ts';
import { readSalesFile } from '../../../shared/sales/read.ts';
import { simulateSales } from '../../../shared/simulation/sales.ts';
import { REAL_SETS, realSalesPath } from '../../real-sales.ts';
import { hasReference } from '../../reference.ts';
import { dropEvent, ledgerOf } from '../ledger/ledgers.ts';

const market = (from: string, to: string, level = 200) => simulateSales({ seed: 1, from, to, salesPerDay: 20, level });
const history = ledgerOf(await dropEvent('history', market('2020-01-01', '2020-12-31')));
const january = market('2021-01-01', '2021-01-31');

async function damage(sales: Sale[], ledger = history) {
  return damageIn((await dropEvent('new', sales)).parts, liveParts(ledger), 2.5);
}
const scaled = (sales: Sale[], price: number, area = 1) =>
  sales.map((sale) => ({ ...sale, price: sale.price * price, area: sale.area * area }));

test.each([
  ['prices in cents', scaled(january, 100), 'cents'],
  ['prices in thousands', scaled(january, 0.001), 'thousands'],
  ['square metres as square feet', scaled(january, 1, 0.0929), 'square metres'],
  ['the lot for the living area', scaled(january, 1, 5), 'lot'],
  ['swapped columns', january.map((sale) => ({ ...sale, price: sale.area, area: sale.price })), 'swapped'],
  ['a fifth of its rows in cents', january.map((sale, n) => (n % 5 ? sale : scaled([sale], 100)[0])), 'some rows'],
  ['one month of twelve in cents', [...market('2020-02-01', '2020-12-31'), ...scaled(january, 100)], '2021-01'],
  ['three sales, all in cents', scaled(january.slice(0, 3), 100), 'cents'],
])('a drop with %s is held, and the reason says so', async (_, sales, cause) => {
  expect(await damage(sales)).toContain(cause);
});

test('the reason compares the price and the area with their history', async () => {
  const same = market('2020-12-01', '2020-12-31');
  expect(await damage(scaled(same, 100), ledgerOf(await dropEvent('history', same)))).toContain(
    'the median price is 100 times that of its history, and the median area the same as it.',
  );
});

test.each([
  ['a fall of 15%', scaled(january, 0.85)],
  ['a fall of 40%', scaled(january, 0.6)],
  ['prices of thirty years before', market('1990-01-01', '1990-03-31', 40)],
  ['one nominal sale alone in its month', [...january, { date: '2021-02-01', price: 1500, area: 2000 }]],
])('a drop with %s is not held', async (_, sales) => {
  expect(await damage(sales)).toBeUndefined();
});

test('an MSA is judged on its own sales, however few it has', async () => {
  const tiny = ledgerOf(await dropEvent('history', market('2020-12-01', '2020-12-31').slice(0, 6)));
  expect(await damage(scaled(january.slice(0, 2), 100), tiny)).toContain('cents');
  expect(await damage(scaled(january.slice(0, 1), 100), tiny)).toContain('cents');
  expect(await damage(scaled(january.slice(0, 1), 0.01), tiny)).toBeUndefined();
  expect(await damage(january.slice(0, 2), tiny)).toBeUndefined();
});

test('a first drop is held only at prices that no market has seen', async () => {
  expect(await damage(scaled(january, 10), [])).toBeUndefined();
  expect(await damage(scaled(january, 100), [])).toContain('no market');
});

describe.runIf(hasReference)('on real sales', () => {
  test.each(REAL_SETS)('no month of %s is held, nor any of its weekdays', async (set) => {
    const [{ sales }] = (await readSalesFile(realSalesPath(set))).markets;
    const events = [];
    const held = [];
    for (const [month, ofMonth] of group(sales, ({ date }) => date.slice(0, 7))) {
      const weekdays = [...group(ofMonth, ({ date }) => date)].filter(([date]) => new Date(date).getUTCDay() % 6);
      for (const drop of [ofMonth, ...weekdays.map(([, ofDay]) => ofDay)]) {
        held.push(await damage(drop, ledgerOf(...events.slice(-3))));
      }
      events.push(await dropEvent(month, ofMonth));
    }
    expect(held.length).toBeGreaterThan(250);
    expect(held.filter(Boolean)).toEqual([]);
  });
});
