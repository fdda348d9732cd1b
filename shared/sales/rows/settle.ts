import type { Table } from '../forms/table.ts';
import type { ReadOptions } from '../read-options.ts';
import type { ReadSettings } from '../reading.ts';
import { Judge } from './judge.ts';
import { type Tally, tallyRows } from './tally.ts';

const leansAway = ({ dates, prices, areas: { numbers } }: Judge): boolean =>
  dates.leaning !== dates.order || prices.leaning !== prices.mark || numbers.leaning !== numbers.mark;

/**
 * The tally of a pass that used the date order and the decimal marks that the whole file shows. Most files take one
 * pass, month first and with decimal points. It starts over as soon as the cells lean the other way, and once more
 * at the end if the whole columns decide otherwise.
 */
export async function settledTally(
  table: Table,
  options: ReadOptions,
  settings: ReadSettings,
): Promise<{ judge: Judge; tally: Tally }> {
  const first = new Judge(table, options, settings);
  let judge = first;
  let tally = await tallyRows(table, first, settings, () => leansAway(first));
  if (leansAway(first)) {
    judge = new Judge(table, options, settings);
    judge.dates.order = first.dates.leaning;
    judge.prices.mark = first.prices.leaning;
    judge.areas.numbers.mark = first.areas.numbers.leaning;
    tally = await tallyRows(table, judge, settings);
  }
  const { dates, prices, areas } = judge;
  if ([dates.settle(), prices.settle(areas.numbers), areas.numbers.settle(prices)].includes(true)) {
    tally.markets.clear();
    areas.reset();
    tally = await tallyRows(table, judge, settings);
  }
  return { judge, tally };
}
