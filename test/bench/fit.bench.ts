// One window's fit, from sorted days, beside the publication's own procedure. One core, CPU time.
import { buildHistory } from '../../shared/method/history.ts';
import { DEFAULT_METHOD_SETTINGS } from '../../shared/method/method-settings.ts';
import { fitShape } from '../../shared/method/tpl/fit.ts';
import { windowLogLikelihood } from '../../shared/method/tpl/position.ts';
import { logShapeOf, type Shape } from '../../shared/method/tpl/shape.ts';
import { countSales, type SortedDays } from '../../shared/method/tpl/sorted-days.ts';
import { simulateSales } from '../../shared/simulation/sales.ts';
import { realHistory, windowOn } from '../real-sales.ts';
import { hasReference } from '../reference.ts';
import { asLists, referencePowell } from './baseline.ts';
import { cpuTime } from './cpu-time.ts';
import { fitByPowell } from './powell.ts';
import { target } from './target.ts';

function simulatedWindow(salesPerDay: number) {
  const sales = simulateSales({ seed: 1, from: '2022-01-01', to: '2022-12-30', salesPerDay, level: 250 });
  return windowOn(buildHistory('simulated', sales), '2022-12-30');
}

interface Contender {
  label: string;
  window: SortedDays;
  /** Only a fit that gives a shape has its likelihood printed. */
  run: () => Shape | number;
  /** Calls in each round, so that a quick fit is timed over more than a clock tick. */
  calls: number;
}

const ROUNDS = 5;

/** The median time of each. They take turns, so that a busy spell on the machine slows them all alike. */
function race(contenders: Contender[]) {
  const results = contenders.map(({ run }) => run());
  const rounds = Array.from({ length: ROUNDS }, () =>
    contenders.map(({ run, calls }) => cpuTime(() => Array.from({ length: calls }, run)) / calls),
  );
  return contenders.map(({ label, window }, place) => {
    const time = rounds.map((times) => times[place]).sort((a, b) => a - b)[ROUNDS >> 1];
    const shape = results[place];
    const likelihood =
      typeof shape === 'number' ? '' : `   log likelihood ${windowLogLikelihood(window, logShapeOf(shape)).toFixed(2)}`;
    console.log(`  ${label.padEnd(18)}${countSales(window)} sales ${time.toFixed(2).padStart(8)} ms${likelihood}`);
    return time;
  });
}

const ours = (window: SortedDays): Contender => ({
  label: 'ppsf',
  window,
  run: () => fitShape(window, DEFAULT_METHOD_SETTINGS),
  calls: 30,
});

async function compare(name: string, window: SortedDays) {
  console.log(name);
  const lists = asLists(window);
  const contenders = [ours(window), { label: 'Powell', window, run: () => fitByPowell(lists), calls: 1 }];
  if (hasReference) {
    const powellFit = await referencePowell();
    contenders.push({ label: 'reference Powell', window, run: () => powellFit(lists), calls: 1 });
  }
  const [fast, powell, reference] = race(contenders);
  target('faster than Powell', powell / fast, { atLeast: 100 }, 'x');
  if (hasReference) target("our Powell's time, to the reference's", powell / reference, { atMost: 1 }, 'x');
}

const usual = simulatedWindow(79);
await compare('Simulated', usual);

if (hasReference) {
  await compare('King County to 2015-04-14', windowOn(await realHistory('king-county-2014-2015'), '2015-04-14'));
  await compare('New York to 2021-04-27', windowOn(await realHistory('new-york-2019-2023'), '2021-04-27'));
} else console.log('Skipping the real windows: there is no reference folder.');

console.log('Simulated, at two sizes');
const [small, large] = race([ours(usual), ours(simulatedWindow(790))]);
target('time at ten times the sales', large / small, { atMost: 3 }, 'x');
