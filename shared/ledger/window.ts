import { group } from 'd3-array';
import { dateOf, dayOf, LONGEST_BREAK, WINDOW_DAYS, workdayOnOrAfter, type Day, type Span } from '../calendar/days.ts';
import type { Sale } from '../method/sale.ts';
import { compareSales } from '../sales/merge.ts';
import { storedSale } from '../store/sales.ts';
import { hashOf } from '../support/hash.ts';

/** The dates of all sales that can count in the windows of the workdays from `first` to `last`. */
export const salesSpan = (first: Day, last: Day): Span => ({
  from: dateOf(first - WINDOW_DAYS + 1 - LONGEST_BREAK),
  to: dateOf(last),
});

/** Gives the hash of any window within these sales: the hash of its dates' hashes, oldest first. */
export function windowHasher(sales: readonly Sale[]): (day: Day) => string {
  const dates = [...group(sales, ({ date }) => date)]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([date, ofDate]) => ({
      workday: workdayOnOrAfter(dayOf(date)),
      hash: hashOf(JSON.stringify(ofDate.sort(compareSales).map(storedSale))),
    }));
  return (day) => {
    const window = dates.filter(({ workday }) => workday > day - WINDOW_DAYS && workday <= day);
    return hashOf(window.map(({ hash }) => hash).join(''));
  };
}
