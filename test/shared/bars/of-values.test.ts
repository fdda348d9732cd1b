import { describe, expect, it } from 'vitest';
import { barsOf, type Period } from '../../../shared/bars/of-values.ts';

function bars(period: Period, ...rows: [date: string, value: number | null, sales: number][]) {
  const { dates, time, open, high, low, close, volume } = barsOf(
    'a',
    rows.map(([date, index7, sales]) => ({ date, index: 1, index7, sales })),
    'index7',
    period,
  );
  expect(Array.from(time)).toEqual(dates.map((date) => Date.parse(date)));
  return dates.map((date, t) => [date, open[t], high[t], low[t], close[t], volume[t]]);
}

describe('barsOf', () => {
  it('opens a daily bar at the close before, in whatever order the rows come', () => {
    expect(
      bars('day', ['2024-01-05', 9, 3], ['2024-01-02', 10, 1], ['2024-01-03', 12, 2], ['2024-01-04', null, 0]),
    ).toEqual([
      ['2024-01-02', 10, 10, 10, 10, 1],
      ['2024-01-03', 10, 12, 10, 12, 2],
      ['2024-01-05', 12, 12, 9, 9, 3],
    ]);
  });

  it("makes a week of its daily values, and dates it by the week's last workday", () => {
    expect(
      bars(
        'week',
        ['2025-06-23', 10, 1],
        ['2025-06-24', 14, 2],
        ['2025-06-25', 8, 3],
        ['2025-06-26', 11, 4],
        ['2025-06-30', 20, 5],
        ['2025-07-03', 21, 6],
      ),
    ).toEqual([
      ['2025-06-27', 10, 14, 8, 11, 10],
      ['2025-07-03', 20, 21, 20, 21, 11],
    ]);
  });

  it('makes months likewise, and leaves out one that is unfinished', () => {
    expect(
      bars('month', ['2021-05-03', 10, 1], ['2021-05-27', 7, 2], ['2021-12-01', 5, 3], ['2022-01-28', 6, 4]),
    ).toEqual([
      ['2021-05-28', 10, 10, 7, 7, 3],
      ['2021-12-30', 5, 5, 5, 5, 3],
    ]);
  });

  it('never dates a bar before one of its values', () => {
    expect(bars('week', ['2025-06-28', 10, 1], ['2025-07-03', 11, 1])).toEqual([['2025-07-03', 10, 11, 10, 11, 2]]);
  });

  it('gives no bars for no rows', () => {
    expect(bars('month')).toEqual([]);
  });

  it('refuses a repeated date, and a value that is no price', () => {
    expect(() => bars('day', ['2024-01-02', 1, 1], ['2024-01-02', 2, 1])).toThrow('a has two rows for 2024-01-02');
    expect(() => bars('day', ['2024-01-02', NaN, 1])).toThrow('index7 of a on 2024-01-02');
  });
});
