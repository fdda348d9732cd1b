// The filter series that RESIDUAL takes from a target: a table of Date, [Time,] Market and a value.
import { group } from 'd3-array';
import { InputError } from '../support/errors.ts';
import type { History } from './history.ts';
import { Sheet, type Row } from './sheet.ts';
import { DATE_KEYS, readHeadedStamps, type Spelling } from './stamps.ts';

const MARKET_KEYS = ['market', 'symbol', 'msa'];

function valueColumn(sheet: Sheet, header: Row, name: string | undefined): number {
  const taken = [DATE_KEYS, ['time'], MARKET_KEYS].map((keys) => sheet.columnOf(header, keys));
  const spare = [...header.cells.keys()].filter((column) => header.cells[column] && !taken.includes(column));
  const chosen = spare.filter(
    (column) => name === undefined || header.cells[column].toUpperCase() === name.toUpperCase(),
  );
  if (chosen.length === 1) return chosen[0];
  const names = spare.map((column) => header.cells[column]).join(', ');
  return sheet.fail(
    header,
    names ? `choose the filter series with --filter-column: one of ${names}` : 'there is no column of values',
  );
}

/** The markets, each with its filter series. */
export function withFilter(
  markets: History[],
  sheet: Sheet,
  settings: Spelling & { filterColumn?: string },
): History[] {
  const header =
    sheet.findHeader(DATE_KEYS) ?? sheet.fail({ line: 1 }, 'expected a header, such as Date,Market,FORECAST');
  const marketColumn =
    markets.length > 1 ? sheet.requireColumn(header, MARKET_KEYS) : sheet.columnOf(header, MARKET_KEYS);
  const column = valueColumn(sheet, header, settings.filterColumn);
  const rows = sheet.body(header);
  const { time } = readHeadedStamps(sheet, header, rows, settings);
  const bySymbol = group(rows.keys(), (i) =>
    (marketColumn === undefined ? markets[0].symbol : rows[i].cells[marketColumn]).toUpperCase(),
  );

  const unused = new Set(rows);
  const filtered = markets.map((market) => {
    const byTime = new Map<number, Row>();
    for (const i of bySymbol.get(market.symbol.toUpperCase()) ?? []) {
      const earlier = byTime.get(time[i]);
      if (earlier) sheet.fail(rows[i], `${market.symbol} already has a value for this time, on line ${earlier.line}`);
      byTime.set(time[i], rows[i]);
    }
    const filter = Float64Array.from(market.time, (ms) => {
      const row = byTime.get(ms);
      if (row) unused.delete(row);
      return row?.cells[column] ? sheet.number(row, column, 'the filter series') : NaN;
    });
    return { ...market, filter };
  });
  if (unused.size === rows.length)
    throw new InputError(`${sheet.path}: no row has the market, date and time of any bar`);
  if (unused.size > 0) sheet.warn(`no bar has this market, date and time (${unused.size} in all).`, [...unused][0]);
  return filtered;
}
