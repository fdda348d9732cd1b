// One market's bars, from a TSSB history or from CSV with a header.
import { GREATEST_AMOUNT, LEAST_PRICE } from '../indicators/bars.ts';
import type { Bars } from '../indicators/index.ts';
import type { Sampling } from './sampling-error.ts';
import { hasHeading, startsWithDate, type Row, type Sheet } from './sheet.ts';
import { DATE_KEYS, readHeadedStamps, readStamps, type Spelling, type Stamps } from './stamps.ts';

export interface History extends Bars, Stamps {
  /** Present when the bars are made of index values. */
  sampling?: Sampling;
}

const PRICE_KEYS = [['open'], ['high'], ['low'], ['close', 'closelast', 'last']];
const VOLUME_KEYS = ['volume', 'vol'];
/** In fewer bars than this, a majority of odd ones may be chance. */
const ENOUGH_TO_JUDGE = 3;

interface Layout {
  rows: Row[];
  stamps: Stamps;
  /** Of open, high, low and close. */
  priceColumns: number[];
  volumeColumn?: number;
}

function headedLayout(sheet: Sheet, header: Row, spelling: Spelling): Layout {
  const priceColumns = PRICE_KEYS.map((keys) => sheet.requireColumn(header, keys));
  const rows = sheet.body(header);
  const stamps = readHeadedStamps(sheet, header, rows, spelling);
  const volumeColumn = sheet.columnOf(header, VOLUME_KEYS);
  if (volumeColumn === undefined || rows.every(({ cells }) => !cells[volumeColumn])) {
    sheet.warn('there is no volume, so it is taken as 0.');
  }
  // Many sites give the newest bar first.
  if (stamps.time[0] > stamps.time[rows.length - 1])
    for (const list of [rows, stamps.time, stamps.dates, stamps.times]) list?.reverse();
  return { rows, stamps, priceColumns, volumeColumn };
}

function tssbLayout(sheet: Sheet, spelling: Spelling): Layout {
  const rows = sheet.rows.map(({ line, cells }) => ({ line, cells: cells.slice(0, cells.findLastIndex(Boolean) + 1) }));
  const most = (test: (cells: string[], i: number) => boolean): boolean =>
    2 * rows.filter(({ cells }, i) => test(cells, i)).length >= rows.length;
  // Six fields are a daily bar with volume, or an intraday bar without, whose dates repeat.
  const timed =
    spelling.intraday !== undefined ||
    most((cells) => cells.length > 6 || /^\d+:|^0\d+$/.test(cells.at(1) ?? '')) ||
    most((cells, i) => cells.length === 6 && /^\d{1,6}$/.test(cells[1]) && cells[0] === rows[i - 1]?.cells[0]);
  const first = timed ? 2 : 1;
  const odd = rows.find(({ cells }) => cells.length < first + 4 || cells.length > first + 5);
  if (odd)
    sheet.fail(
      odd,
      `expected date, ${timed ? 'time, ' : ''}open, high, low, close and volume; got ${odd.cells.length} fields`,
    );
  const stamps = readStamps(sheet, rows, 0, timed ? 1 : undefined, spelling);
  return { rows, stamps, priceColumns: [0, 1, 2, 3].map((i) => first + i), volumeColumn: first + 4 };
}

/** Real data has the odd open or close outside its bar's range. Many, or one on a short line, mean shifted columns. */
function checkShape(sheet: Sheet, { rows, volumeColumn }: Layout, { open, high, low, close }: Bars): void {
  const misshapen = (t: number): boolean =>
    Math.max(open[t], close[t]) > high[t] || Math.min(open[t], close[t]) < low[t];
  const odd = rows.filter((_, t) => misshapen(t));
  if (rows.length >= ENOUGH_TO_JUDGE && 2 * odd.length > rows.length) {
    sheet.fail(
      odd[0],
      'here and in most bars the open or close is outside low…high. Are the columns in the right order?',
    );
  }
  const upsideDown = rows.filter((_, t) => high[t] < low[t]);
  if (upsideDown.length > 0)
    sheet.warn(
      `the high is under the low (${upsideDown.length} in all). Such bars are used as they are.`,
      upsideDown[0],
    );
  if (volumeColumn === undefined) return;
  const short = new Set(rows.filter(({ cells }) => !cells[volumeColumn]));
  if (short.size === 0 || short.size === rows.length) return;
  const shifted = odd.find((row) => short.has(row));
  if (shifted)
    sheet.fail(shifted, 'a field seems to be missing: there is no volume, and the open or close is outside low…high');
  sheet.warn(`the volume is absent (${short.size} in all), and is taken as 0.`, [...short][0]);
}

function barsIn(sheet: Sheet, symbol: string, layout: Layout): History {
  const { rows, stamps, priceColumns, volumeColumn } = layout;
  const amount = (row: Row, column: number, what: string, least: number): number => {
    const value = sheet.number(row, column, what);
    if (value >= least && value <= GREATEST_AMOUNT) return value;
    return sheet.fail(
      row,
      `expected the ${what} to be ${least > 0 ? 'over 0' : '0 or more'} and under ${GREATEST_AMOUNT}, got ${value}`,
    );
  };
  const [open, high, low, close] = priceColumns.map((column, i) =>
    Float64Array.from(rows, (row) => amount(row, column, PRICE_KEYS[i][0], LEAST_PRICE)),
  );
  const volume = Float64Array.from(rows, (row) =>
    volumeColumn !== undefined && row.cells[volumeColumn] ? amount(row, volumeColumn, 'volume', 0) : 0,
  );
  const late = rows.findIndex((_, t) => t > 0 && stamps.time[t] <= stamps.time[t - 1]);
  if (late > 0) {
    const written = (t: number): string => `${stamps.dates[t]} ${stamps.times?.[t] ?? ''}`.trim();
    sheet.fail(rows[late], `${written(late)} does not come after ${written(late - 1)}, on line ${rows[late - 1].line}`);
  }
  const history = { symbol, ...stamps, open, high, low, close, volume };
  checkShape(sheet, layout, history);
  return history;
}

const holdsFigures = ({ cells }: Row): boolean =>
  cells.length > 1 &&
  (startsWithDate(cells[0]) || cells.filter((cell) => /^\d/.test(cell)).length >= Math.max(4, cells.length - 1));

/** Undefined if the sheet holds something other than bars. Bars that are faulty are an error. */
export function readHistory(sheet: Sheet, symbol: string, spelling: Spelling): History | undefined {
  const priced = sheet.head.find((row) => PRICE_KEYS.filter((keys) => hasHeading(row, keys)).length > 1);
  const header = priced ?? sheet.findHeader(DATE_KEYS);
  if (header) {
    if (
      !PRICE_KEYS.some((keys) => hasHeading(header, keys)) ||
      (!priced && !sheet.head.some(({ cells }) => cells.some(startsWithDate)))
    )
      return undefined;
    const layout = headedLayout(sheet, header, spelling);
    return layout.rows.length > 0
      ? barsIn(sheet, symbol, layout)
      : sheet.fail(header, 'there is no bar under the header');
  }
  return sheet.head.some(holdsFigures) ? barsIn(sheet, symbol, tssbLayout(sheet, spelling)) : undefined;
}

export function withoutZeroVolume(history: History): History {
  const kept = <Item>(column: ArrayLike<Item>): Item[] => Array.from(column).filter((_, t) => history.volume[t] > 0);
  const { symbol, time, dates, times, open, high, low, close, volume } = history;
  return {
    symbol,
    time: kept(time),
    dates: kept(dates),
    times: times && kept(times),
    open: kept(open),
    high: kept(high),
    low: kept(low),
    close: kept(close),
    volume: kept(volume),
  };
}
