// Weekly, monthly and quarterly means of the daily values.
import { dayOf, workdaysIn } from '../calendar/days.ts';
import { endOf, PERIODS_IN_A_YEAR, startOf, type CalendarPeriod } from '../calendar/periods.ts';
import { mapFields, VALUE_FIELDS } from '../method/observation.ts';
import type { Table } from '../store/table.ts';
import { changeBetween } from './changes.ts';
import { walkDays } from './daily.ts';
import type { IndexQuery } from './query.ts';
import type { IndexRow, MeanRow } from './rows.ts';
import type { Walk } from './series.ts';

function meanOf(period: CalendarPeriod, rows: IndexRow[]): MeanRow {
  const [{ msa, date: firstDate }] = rows;
  const [date, endDate] = [startOf(period, firstDate), endOf(period, firstDate)];
  const workdays = workdaysIn({ from: dayOf(date), to: dayOf(endDate) }).length;
  const sum = (term: (row: IndexRow) => number): number => rows.reduce((total, row) => total + term(row), 0);
  const officialDays = sum(({ status }) => Number(status === 'official'));
  return {
    msa,
    date,
    endDate,
    period,
    // Late sales may yet fill a gap and move the mean, and what is called official must never move.
    status: officialDays === workdays ? 'official' : 'provisional',
    complete: rows.length === workdays,
    // Summed in whole cents, so that a half cent always rounds up.
    ...mapFields(VALUE_FIELDS, (name) => Math.round(sum((row) => Math.round(100 * row[name])) / rows.length) / 100),
    sales: sum(({ sales }) => sales),
    firstDate,
    lastDate: rows[rows.length - 1].date,
    days: rows.length,
    officialDays,
    workdays,
    flags: [...new Set(rows.flatMap(({ flags }) => flags))].sort(),
  };
}

async function* meansOf(period: CalendarPeriod, days: ReturnType<Walk<IndexRow>>): AsyncGenerator<MeanRow> {
  let rows: IndexRow[] = [];
  let end = '';
  for await (const { row } of days) {
    if (!row) continue;
    if (row.date > end) {
      if (rows.length > 0) yield meanOf(period, rows);
      [rows, end] = [[], endOf(period, row.date)];
    }
    rows.push(row);
  }
  if (rows.length > 0) yield meanOf(period, rows);
}

/** It reads whole periods, so that neither the query's dates nor a page's start can cut a mean short. */
export const walkMeans = (table: Table, query: IndexQuery, period: CalendarPeriod): Walk<MeanRow> =>
  async function* (msa, from) {
    const year = query.change === 'true' ? PERIODS_IN_A_YEAR[period] : 0;
    const walk = walkDays(table, { ...query, to: query.to && endOf(period, query.to), limit: undefined });
    const earlier = new Map<string, MeanRow>();
    for await (const row of meansOf(period, walk(msa, from && startOf(period, from, -year)))) {
      earlier.set(row.date, row);
      if (row.endDate < (from ?? '')) continue;
      const [change, changeOnYear] = [1, year].map((back) =>
        changeBetween(earlier.get(startOf(period, row.date, -back)), row),
      );
      yield { date: row.endDate, row: year ? { ...row, change, changeOnYear } : row };
    }
  };
