// Times that are fixed in UTC, and so have a date only once a time zone is chosen.
import { DAY_MS, dayOf } from '../../calendar/days.ts';
import { remembering } from '../remembering.ts';

const CLOCK =
  /(?:(?<=\d)t|[\s:_])(\d\d?)(?::|\.(?=\d\d\.\d\d(?![\d ]\d)))(\d\d)(?:[:.]\d\d(?:[.,]\d+)?)?(?:\s?([ap])\.?m\.?)?(.*)$/;
const COMPACT_CLOCK = /(?<=\d)[t ](\d\d)(\d\d)(?:\d\d(?:\.\d+)?)?()(z|[+-].*)$/;
const OFFSET = /^\s?(?:z|utc|gmt)?\s?([+-])(\d\d?):?(\d\d)?(?!\d)/;
const UTC = /^\s?(z|utc|gmt)\b/;
const MINUTE_MS = 60_000;

const formatIn = remembering(
  (timeZone) => new Intl.DateTimeFormat('en-US', { timeZone, year: 'numeric', month: '2-digit', day: '2-digit' }),
);

/** The date in a time zone at an instant, which is in Unix milliseconds. */
export function dateIn(timeZone: string, instant: number): string {
  const [month, day, year] = formatIn(timeZone).format(instant).split('/');
  return `${year.padStart(4, '0')}-${month}-${day}`;
}

/** The instant of lower-case text that is written on `date`. Undefined unless it has a time in UTC or with an offset. */
export function instantOf(text: string, date: string): number | undefined {
  const match = COMPACT_CLOCK.exec(text) ?? CLOCK.exec(text);
  if (!match) return undefined;
  const [, hour, minute, half, zone] = match;
  const offset = OFFSET.exec(zone);
  if (!offset && !UTC.test(zone)) return undefined;
  const hours = half ? (Number(hour) % 12) + (half === 'p' ? 12 : 0) : Number(hour);
  const ahead = offset ? Number(`${offset[1]}1`) * (60 * Number(offset[2]) + Number(offset.at(3) ?? 0)) : 0;
  return dayOf(date) * DAY_MS + (60 * hours + Number(minute) - ahead) * MINUTE_MS;
}
