import { expect, test } from 'vitest';
import { dayOf } from '../../../shared/calendar/days.ts';
import * as measures from '../../../shared/evaluation/measures.ts';
import { readMonthlySeries } from '../../../shared/evaluation/monthly-series.ts';

const pointsOf = (...rows: [string, number, number?][]) =>
  new Map(rows.map(([date, log, sales = 10]) => [dayOf(date), { log, sales, error: 0.01 }]));

test('noise and coverage take consecutive workdays that both have ten sales', () => {
  // Friday to Monday counts. The gap on the 9th and the thin 11th do not.
  const points = pointsOf(
    ['2021-03-04', 0],
    ['2021-03-05', 0.02],
    ['2021-03-08', -0.02],
    ['2021-03-10', 1],
    ['2021-03-11', 2, 9],
  );
  expect(measures.noiseOf(points)).toBeCloseTo(Math.sqrt((0.02 ** 2 + 0.04 ** 2) / 2 / 2), 12);
  expect(measures.coverageOf(points)).toBe(0.5);
  expect([measures.noiseOf(pointsOf()), measures.coverageOf(pointsOf())]).toEqual([null, null]);
});

test("a repeat sale is a home's next sale, half a year on or more", () => {
  const sale = (date: string, price: number, id?: string) => ({ date, price, area: 1000, id });
  const resales = measures.resalesIn([
    ...[sale('2021-03-06', 300_000, 'a'), sale('2020-03-02', 200_000, 'a'), sale('2021-04-01', 400_000, 'a')],
    ...[sale('2020-03-02', 200_000), sale('2021-03-08', 900_000)],
  ]);
  const errors = measures.resaleErrors(pointsOf(['2020-03-02', 0], ['2021-03-08', 0.5], ['2021-04-01', 0.5]), resales);
  expect(errors).toEqual([expect.closeTo(0.5 - Math.log(1.5), 12)]);
});

test('one price in twenty is made ten times too high or too low, whatever the order', () => {
  const sales = Array.from({ length: 10_000 }, (_, n) => ({ date: '2021-03-01', price: 100_000, area: 1000 + n }));
  const spoilt = measures.withWrongPrices(sales);
  const shareAt = (price: number) => spoilt.filter((sale) => sale.price === price).length / sales.length;
  expect([1e4, 1e5, 1e6].map(shareAt)).toEqual([0.025, 0.95, 0.025].map((share) => expect.closeTo(share, 2)));
  expect(measures.withWrongPrices(sales.toReversed())).toEqual(spoilt);
});

test('correlations are of levels and of changes, over the months that both have', () => {
  const months = Array.from({ length: 9 }, (_, n) => ({
    month: `2021-0${n + 1}`,
    wobble: (n % 2) / 100,
    trend: n / 10,
  }));
  const points = pointsOf(
    ...months.map(({ month, wobble, trend }): [string, number, number] => [`${month}-15`, trend + wobble, 30]),
    ['2021-10-01', 9, 29],
  );
  const other = new Map(months.map(({ month, wobble, trend }) => [month, Math.exp(trend - wobble)])).set('2021-10', 1);
  expect(measures.correlationsOf(points, other)).toEqual({
    months: 9,
    level: expect.closeTo(1, 2),
    monthlyChange: expect.closeTo(-1, 9),
    yearlyChange: null,
  });
});

test("a monthly series is the named column, the MSA's or the only one", () => {
  const read = (text: string, wanted?: string) =>
    Object.fromEntries(readMonthlySeries('m.csv', text, 'new-york', wanted));
  expect(read('month;Seattle;New York\n2021-01;1;2\n2021-02;3;\n')).toEqual({ '2021-01': 2 });
  expect(read('month,Seattle,New York\n2021-01,1,2\n', 'seattle')).toEqual({ '2021-01': 1 });
  expect(read('DATE,NYXRNSA\n2021-01-01,7.5\n2021-02-01,.\n')).toEqual({ '2021-01': 7.5 });
});

test.each([
  ['month,a,b\n2021-01,1,2', '--compare-column'],
  ['month,a\n1/2/2021,1', 'm.csv:2: expected a month'],
  ['month,a\n2021-01,1,500', 'm.csv:2: it has more cells'],
  ['month;a\n2021-01;1,5', 'm.csv:2: expected a level'],
  ['month,a\n2021-01-01,1\n2021-01-02,2', 'm.csv:3: 2021-01 is there twice'],
])('the monthly series %j is refused', (text, cause) => {
  expect(() => readMonthlySeries('m.csv', text, 'town')).toThrow(cause);
});
