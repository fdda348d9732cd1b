import { expect, test } from 'vitest';
import { parquetOf, xlsOf } from './binary-files.ts';
import { read, refusal, times } from './reading.ts';

test('an xls workbook on which the library would never end is refused', async () => {
  const content = xlsOf({
    Sales: [
      ['date', 'price', 'sqft'],
      ['2020-01-02', 200_000, 1000],
      ['2020-01-03', 200_000, 1000],
    ],
  });
  // The record of a number becomes that of a formula, and is too short for one.
  const number = content.indexOf(Buffer.from('03020e00', 'hex'));
  content[number] = 6;
  expect(await refusal(content)).toContain('xls workbook is damaged');
});

test('a full sheet of xls is noted, since the export may have stopped there', async () => {
  const rows = times(65_535, (at) => [43_832, 200_000 + at, 1000]);
  const { accepted, notes } = await read(xlsOf({ Sales: [['date', 'price', 'sqft'], ...rows] }));
  expect(accepted).toBe(65_535);
  expect(notes).toContain('f: the sheet is as long as xls allows, so later rows may be missing.');
});

test('a Parquet row group that is decoded in several batches gives each row once', async () => {
  const count = 50_000;
  const price = times(count, (at) => 200_000 + at);
  const others = Object.fromEntries(times(100, (column) => [`other ${column}`, times(count, () => column)]));
  const columns = {
    date: times(count, () => '2020-01-02'),
    price,
    sqft: times(count, (at) => 1000 + (at % 999)),
    ...others,
  };
  const { sales } = await read(parquetOf(columns, { rowGroupSize: count, pageSize: 10_000 }));
  expect(sales.map((sale) => [sale.price, sale.area])).toEqual(price.map((value, at) => [value, columns.sqft[at]]));
});
