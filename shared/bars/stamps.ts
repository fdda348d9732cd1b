// The dates and times of a file's rows.
import { quote } from '../indicators/language/words.ts';
import type { DecimalMark, Row, Sheet } from './sheet.ts';

export const DATE_ORDERS = ['mdy', 'dmy', 'ymd'] as const;
type DateOrder = (typeof DATE_ORDERS)[number];

/** What the user has said of how files are written. */
export interface Spelling {
  decimal?: DecimalMark;
  /** For dates that do not open with a year of four digits. `automatic` is TSSB's: YYMMDD, or month first. */
  dateOrder?: DateOrder | 'automatic';
  /** Whether a time of bare digits is HHMM or HHMMSS. */
  intraday?: 'minute' | 'second';
}

export interface Stamps {
  /** The clock time as written, in milliseconds, as if it were UTC. */
  time: ArrayLike<number>;
  /** As written. */
  dates: string[];
  times?: string[];
}

const YEAR_FIRST = /^(\d{4})(\d\d)(\d\d)$|^(\d{4})[-/.](\d\d?)[-/.](\d\d?)$/;
const OTHER_DATE = /^(\d\d)(\d\d)(\d\d)$|^(\d\d?)[-/.](\d\d?)[-/.](\d\d|\d{4})$/;
const CLOCK = /^(\d\d?):(\d\d)(?::(\d\d(?:\.\d{1,3})?)0*)?\s*([ap]m)?\s*(z|utc|[+-]\d\d(?::?\d\d)?)?$/i;

const partsOf = (pattern: RegExp, text: string): number[] | undefined =>
  pattern.exec(text)?.slice(1).filter(Boolean).map(Number);

/** Of dates that end in a full year, one with a day over 12 settles the order for the file. */
function evidentOrder(dates: string[]): DateOrder | undefined {
  for (const date of dates) {
    const [first, second, year] = partsOf(OTHER_DATE, date) ?? [];
    if (year > 99 && (first > 12 || second > 12)) return first > 12 ? 'dmy' : 'mdy';
  }
  return undefined;
}

function midnightOf(text: string, order: Spelling['dateOrder'], fail: (message: string) => never): number {
  let parts = partsOf(YEAR_FIRST, text);
  if (!parts) {
    const [a, b, c] =
      partsOf(OTHER_DATE, text) ??
      fail(`expected a date such as 20240131, 2024-01-31 or 1/31/2024, got ${quote(text)}`);
    if (!order) fail(`the date ${text} can be read in more than one way. Add --date-order mdy, dmy or ymd`);
    const bare = /^\d+$/.test(text);
    const automatic = bare ? 'ymd' : 'mdy';
    parts = { ymd: [a, b, c], mdy: [c, a, b], dmy: [c, b, a] }[order === 'automatic' ? automatic : order];
    // In TSSB's YYMMDD the years run from 1920. Elsewhere they run from 1969, as in POSIX.
    if (parts[0] < 100) parts[0] += parts[0] < (bare ? 20 : 69) ? 2000 : 1900;
  }
  const [year, month, day] = parts;
  const date = new Date(Date.UTC(year, month - 1, day));
  const real = year >= 1000 && date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
  return real ? date.getTime() : fail(`there is no such date as ${text}`);
}

/** Milliseconds since midnight, or NaN. */
function clockOf(text: string, digits: number): number {
  const bare = /^\d+$/.test(text) && text.length <= digits;
  const match = CLOCK.exec(bare ? text.padStart(digits, '0').replace(/\d\d(?!$)/g, '$&:') : text);
  if (!match) return NaN;
  const [hour, minute, second] = [1, 2, 3].map((group) => Number(match.at(group) ?? 0));
  const half = match.at(4)?.toLowerCase();
  if (hour > (half ? 12 : 23) || minute > 59 || second >= 60) return NaN;
  const hours = half ? (hour % 12) + (half === 'pm' ? 12 : 0) : hour;
  return Math.round(((hours * 60 + minute) * 60 + second) * 1000);
}

/** With no `timeColumn`, a time may follow the date in its cell. */
export function readStamps(
  sheet: Sheet,
  rows: Row[],
  dateColumn: number,
  timeColumn: number | undefined,
  spelling: Spelling,
): Stamps & { time: Float64Array } {
  const dates = rows.map(({ cells }) =>
    timeColumn === undefined ? cells[dateColumn].split(/(?<=\d{6}|\d[-/.]\d+)[T\s]/, 1)[0] : cells[dateColumn],
  );
  const times = rows.map(({ cells }, i) =>
    timeColumn === undefined ? cells[dateColumn].slice(dates[i].length + 1).trim() : cells[timeColumn],
  );
  const timed = times.some(Boolean);
  const order = spelling.dateOrder ?? evidentOrder(dates);
  const intraday = spelling.intraday ?? (times.some((text) => /^\d{5,6}$/.test(text)) ? 'second' : 'minute');
  const digits = intraday === 'second' ? 6 : 4;

  let midnight = NaN;
  const time = Float64Array.from(rows, (row, i) => {
    if (dates[i] !== dates[i - 1]) midnight = midnightOf(dates[i], order, (message) => sheet.fail(row, message));
    const clock = timed ? clockOf(times[i], digits) : 0;
    if (Number.isNaN(clock))
      sheet.fail(row, `expected a time as ${'HHMMSS'.slice(0, digits)} or HH:MM:SS, got ${quote(times[i])}`);
    return midnight + clock;
  });
  if (times.some((text) => /[+-]/.test(text) && clockOf(text, digits) > 0)) {
    sheet.warn('offsets from UTC are passed over. Markets are matched by the clock time as written.');
  }
  return { time, dates, ...(timed && { times }) };
}

export const DATE_KEYS = ['date', 'datetime', 'timestamp', 'time'];

/** From the columns that `header` names. */
export function readHeadedStamps(
  sheet: Sheet,
  header: Row,
  rows: Row[],
  spelling: Spelling,
): ReturnType<typeof readStamps> {
  const dateColumn = sheet.requireColumn(header, DATE_KEYS);
  const timeColumn = sheet.columnOf(header, ['time']);
  return readStamps(sheet, rows, dateColumn, timeColumn === dateColumn ? undefined : timeColumn, spelling);
}
