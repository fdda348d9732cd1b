import { dateOf, isDate } from '../../calendar/days.ts';
import { type Cell, textOf } from '../cell.ts';
import { dateIn, instantOf } from './instants.ts';
import { monthNamed, unaccented } from './months.ts';

/** What a cell says, as `YYYY-MM-DD`, when read month first and when read day first. Most forms say the same in both. */
export interface DateReadings {
  mdy?: string;
  dmy?: string;
  /** A form about which the rest of the column may raise doubt. */
  form?: 'serial' | 'year-first' | 'year-day-month' | 'month-only' | 'unknown-month';
  /** For a date of three two-digit numbers: what it says if the year is the first. */
  ymd?: string;
}

/** Words that stand beside a month's name, as in `1er mai 2020`, `3 de mayo de 2020` and `3 maja 2020 r.`. */
const FILLER = /^(de|del|d|den|er|o|r|g|г|р|года|kl|um|uhr)$/;
const WEEKDAY = /^(mon|tue|wed|thu|fri|sat|sun)[a-z]*[.,\s]+/;
const CLOCK = String.raw`(\d\d?(:\d\d){1,2}|\d\d\.\d\d\.\d\d)([.,]\d+)?(\s?[ap]\.?m\.?)?`;
const ZONE = String.raw`(\s?[a-z]{1,5}(/[a-z_]+)?)?(\s?[+-]\d\d?(:?\d\d)?)?( [a-z]{3,4})?(\s?[([].*[)\]])?`;
const TIME = new RegExp(String.raw`((?<=\d)t|\sat\s|[\s:_])${CLOCK}${ZONE}`);
const COMPACT_TIME_OR_ZONE = /(?<=\d)([t ]\d{6}(\.\d+)?(z|[+-][\d:]{2,5})?|t\d{4}z?|z|[+-]\d\d:\d\d)$/;
/** The serial of 1970-01-01, in Excel's 1900 and 1904 systems. */
const [EPOCH_1900, EPOCH_1904] = [25_569, 24_107];
const DAY_SECONDS = 86_400;
/** A two-digit year from this one up is in the 1900s. */
const PIVOT_YEAR = 50;

function dateFrom(year: string, month: string, day: string): string | undefined {
  const century = year.length === 2 ? (Number(year) < PIVOT_YEAR ? '20' : '19') : '';
  const date = `${century}${year}-${month.padStart(2, '0')}-${day.padStart(2, '0')}`;
  return isDate(date) ? date : undefined;
}

const plain = (date?: string, form?: DateReadings['form']): DateReadings => ({ mdy: date, dmy: date, form });

function inEitherOrder(first: string, second: string, year: string): DateReadings {
  const ymd = first.length === 2 && year.length === 2 ? dateFrom(first, second, year) : undefined;
  return { mdy: dateFrom(year, first, second), dmy: dateFrom(year, second, first), ymd };
}

function yearFirst(year: string, month: string, day: string): DateReadings {
  const date = dateFrom(year, month, day);
  return plain(date, date ? 'year-first' : dateFrom(year, day, month) ? 'year-day-month' : undefined);
}

/** Digits alone: an Excel serial, a date without separators, or Unix time. */
function fromDigits(whole: string, fraction: string, date1904: boolean, timeZone?: string): DateReadings {
  const value = Number(`${whole}.${fraction}`);
  const digits = whole.replace('-', '').length;
  if (digits === 5 && value > 0) {
    // Half a second makes up for a midnight that was stored a rounding error short.
    return plain(dateOf(Math.floor(value + 0.5 / DAY_SECONDS) - (date1904 ? EPOCH_1904 : EPOCH_1900)), 'serial');
  }
  const compact = /^((?:19|20)\d\d)([01]\d)(\d\d)(?:\d{4}|\d{6})?$/.exec(whole);
  if (compact) return plain(dateFrom(compact[1], compact[2], compact[3]));
  const yearLast = /^(\d\d?)(\d\d)((?:19|20)\d\d)$/.exec(whole);
  if (yearLast) return inEitherOrder(yearLast[1], yearLast[2], yearLast[3]);
  if (digits < 9 || digits > 13) return plain(undefined, digits === 6 ? 'month-only' : undefined);
  const seconds = digits > 10 ? value / 1000 : value;
  // A number too short for recent times counts only on a quarter hour, as midnight anywhere is.
  if (digits !== 10 && digits !== 13 && seconds % 900 !== 0) return {};
  return plain(timeZone ? dateIn(timeZone, 1000 * seconds) : dateOf(Math.floor(seconds / DAY_SECONDS)));
}

function withMonthName(words: string[], numbers: string[]): DateReadings {
  const month = words.length === 1 ? monthNamed(words[0]) : undefined;
  if (numbers.length !== 2) return plain(undefined, month && numbers.length === 1 ? 'month-only' : undefined);
  const [year, day] = numbers[0].length === 4 ? numbers : numbers.toReversed();
  if (month) return plain(dateFrom(year, String(month), day));
  return plain(
    undefined,
    words.some((word) => word.length > 2) && dateFrom(year, '1', day) ? 'unknown-month' : undefined,
  );
}

function fromParts(parts: string[]): DateReadings {
  const numbers = parts.filter((part) => /^\d/.test(part));
  if (numbers.length < parts.length) {
    return withMonthName(
      parts.filter((part) => !/^\d/.test(part) && !FILLER.test(part)),
      numbers,
    );
  }
  if (parts.length !== 3)
    return plain(undefined, parts.length === 2 || /^(19|20)\d\d$/.test(parts.join()) ? 'month-only' : undefined);
  const [first, second, third] = numbers;
  return first.length === 4 ? yearFirst(first, second, third) : inEitherOrder(first, second, third);
}

function fromWords(text: string): DateReadings {
  if (!/^[\p{L}\d][-\p{L}\d/., '’]*$/u.test(text)) return {};
  return fromParts(text.replace(/(?<=\d)(st|nd|rd|th)\b|\bof\b|[年月日]/g, ' ').match(/\d+|\p{L}+/gu) ?? []);
}

/**
 * The calendar date as written, and Unix time in UTC. With `timeZone`, Unix time and a time that is in UTC or has an
 * offset take their date in that zone.
 */
export function readDate(cell: Cell, date1904 = false, timeZone?: string): DateReadings {
  const written = textOf(cell);
  if (written.length > 100) return {};
  const timed = written
    .normalize('NFKC')
    .toLowerCase()
    .replace(/\s+/g, ' ')
    .replace(/\p{Pd}/gu, '-');
  const text = timed.replace(WEEKDAY, '').replace(TIME, ' ').trim().replace(COMPACT_TIME_OR_ZONE, '');
  const digits = /^(-?\d{5,})(?:[.,](\d+))?$/.exec(text);
  const readings = digits
    ? fromDigits(digits[1], digits.at(2) ?? '0', date1904, timeZone)
    : fromWords(unaccented(text));
  if (!timeZone) return readings;
  const [mdy, dmy] = [readings.mdy, readings.dmy].map((date) => {
    const instant = date === undefined ? undefined : instantOf(timed, date);
    return instant === undefined ? date : dateIn(timeZone, instant);
  });
  return { ...readings, mdy, dmy };
}

export function isDateLike(cell: Cell): boolean {
  const { mdy, dmy } = readDate(cell);
  return (mdy ?? dmy) !== undefined;
}
