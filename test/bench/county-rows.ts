import { dateOf, dayOf } from '../../shared/calendar/days.ts';
import { seededRandom } from '../../shared/simulation/random.ts';

export type Row = (string | number)[];

export const COUNTY_HEADER = [
  'PARCEL ID',
  'ADDRESS',
  'ZIP CODE',
  'CLASS',
  'LAND SQ FT',
  'LIVING AREA',
  'SALE PRICE',
  'SALE DATE',
];
const DATES = Array.from({ length: 9000 }, (_, at) => dateOf(dayOf('2000-01-01') + at));

/** As a county writes them: long ids, dollar signs and US dates. One row in ten is a transfer for $0. */
export function countyRows(from: number, count: number): Row[] {
  const random = seededRandom(from);
  const below = (limit: number) => Math.floor(random() * limit);
  return Array.from({ length: count }, (_, at) => {
    const [year, month, day] = DATES[below(DATES.length)].split('-');
    const price = at % 10 === 0 ? '$-' : `$${100 + below(900)},${100 + below(900)}`;
    const home = [`17-04-${String(from + at).padStart(9, '0')}`, `${below(9000)} EXAMPLE STREET`, 60000 + below(200)];
    return [...home, 'ONE FAMILY DWELLING', 2000 + below(9000), 600 + below(3000), price, `${month}/${day}/${year}`];
  });
}

export const csvLine = (row: Row) => row.map((cell) => (String(cell).includes(',') ? `"${cell}"` : cell)).join();
