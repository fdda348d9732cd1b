// How far the search's log likelihood falls short of a slow multi-start search, on real windows and on hard markets.
import { dateOf } from '../../shared/calendar/days.ts';
import { daysWithValues } from '../../shared/method/index-figures.ts';
import { DEFAULT_METHOD_SETTINGS } from '../../shared/method/method-settings.ts';
import { fitShape } from '../../shared/method/tpl/fit.ts';
import type { SortedDays } from '../../shared/method/tpl/sorted-days.ts';
import { REAL_SETS, realHistory, windowOn } from '../real-sales.ts';
import { hasReference } from '../reference.ts';
import { HARD_MARKETS, searchSlowly, valueOf } from '../shared/method/tpl/hard-markets.ts';
import { target } from './target.ts';

const WINDOWS = 25;
const STARTS = 1000;

const gaps: number[] = [];

function measure(name: string, windowAt: (place: number) => SortedDays) {
  const found = Array.from({ length: WINDOWS }, (_, place) => {
    const window = windowAt(place);
    return searchSlowly(window, STARTS) - valueOf(window, fitShape(window, DEFAULT_METHOD_SETTINGS));
  });
  gaps.push(...found);
  const close = found.filter((gap) => gap <= 0.1).length;
  console.log(`${name.padEnd(22)} ${close} of ${WINDOWS} within 0.1, worst ${Math.max(...found).toFixed(2)}`);
}

for (const set of hasReference ? REAL_SETS : []) {
  const history = await realHistory(set);
  const days = daysWithValues(history, DEFAULT_METHOD_SETTINGS);
  measure(set, (place) => windowOn(history, dateOf(days[Math.floor((place * days.length) / WINDOWS)])));
}
for (const [name, draw] of Object.entries(HARD_MARKETS)) measure(`simulated, ${name}`, draw);

target('windows within 0.5', (100 * gaps.filter((gap) => gap <= 0.5).length) / gaps.length, { atLeast: 95 }, '%');
target('worst shortfall', Math.max(...gaps), { atMost: 3 });
