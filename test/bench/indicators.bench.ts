// The indicators' speed, in CPU time, on simulated bars and on the nine reference markets.
import { spawnSync } from 'node:child_process';
import { RSI } from 'trading-signals';
import { computeVariables, IndicatorError, type Bars } from '../../shared/indicators/index.ts';
import { hasReference, referencePath } from '../reference.ts';
import { BIN } from '../run-cli.ts';
import { CASES } from '../shared/indicators/cases.ts';
import { naively } from '../shared/indicators/naive/reading.ts';
import { keepBars, simulate, withJump } from '../shared/indicators/simulated.ts';
import { target } from './target.ts';

const MILLION = 1_000_000;
const QUIET = { step: 60_000, swing: 0.002 };

function milliseconds(work: () => unknown) {
  const start = process.threadCpuUsage();
  work();
  const { user, system } = process.threadCpuUsage(start);
  return (user + system) / 1000;
}

/** The best time of each, taken in turns so that both meet the same conditions. */
function race(rounds: number, ...works: (() => unknown)[]) {
  const times = Array.from({ length: rounds }, () => works.map(milliseconds));
  return works.map((_, i) => Math.min(...times.map((round) => round[i])));
}

const valuesOf = (definition: string, bars: Bars, index?: Bars) =>
  computeVariables(`X: ${definition}`, [bars], { indexes: [index] }).markets[0].values[0];

function rsi() {
  const bars = simulate(1, MILLION, QUIET);
  const theirs = () => {
    const [indicator, values] = [new RSI(14), new Float64Array(MILLION)];
    for (let t = 0; t < MILLION; t++) values[t] = indicator.add(bars.close[t]) ?? NaN;
    return values;
  };
  const ours = () => valuesOf('RSI 14', bars);
  const [own, other] = race(7, ours, theirs);
  console.log(
    `RSI 14 on a million bars: ${own.toFixed(1)} ms with the checks of its input; trading-signals ${other.toFixed(1)} ms`,
  );
  target('RSI against trading-signals', other / own, { atLeast: 3 }, 'x');
  target("RSI's last value, less theirs", Math.abs(ours()[MILLION - 1] - theirs()[MILLION - 1]), { atMost: 1e-9 });
}

/** Filters and searches, whose cost grows with their length. */
const NOT_SUMS = /MORLET|DAUB|FTI|HIT OR MISS/;
const LENGTHS = new Set(['n', 'm', 'k', 'd', 's', 'l', 'g', 'a', 'b', 'w']);

/** A family's ordinary parameters, with each length multiplied. */
function stretched({ name, parameters, settings: [values], rules }: (typeof CASES)[number], times: number) {
  if (/ENTROPY|INFORMATION/.test(name)) return [Math.ceil(Math.log2(times)) - 2];
  if (name === 'PURIFIED INDEX') return values.map((value, i) => (i === 1 || i > 4 ? value * times : value));
  const isLength = (key: string) =>
    LENGTHS.has(key) &&
    !(key === 'm' && rules.some((rule) => rule.includes('n·m'))) &&
    !(key === 'g' && /BULL|BEAR/.test(name));
  return values.map((value, i) => (isLength(parameters[i].name) ? value * times : value));
}

const WINDOWED = CASES.filter(({ name, parameters }) => !NOT_SUMS.test(name) && parameters.length > 0);

function windows() {
  const [bars, index] = [1, 2].map((seed) => simulate(seed, 30_000, QUIET));
  const pairs = [
    ...WINDOWED.map((family) => [10, 100].map((times) => [family.name, ...stretched(family, times)].join(' '))),
    ...['CENTER', 'SCALE', 'NORMALIZE'].map((kind) => [100, 1000].map((n) => `CLOSE TO CLOSE : ${kind} ${n}`)),
    [1000, 10_000].map((n) => `CLOSE TO CLOSE : NORMALIZE ${n}`),
  ];
  const measure = (pair: string[], rounds: number) => {
    // The clock is coarse, so a quick family is run several times over.
    const length = Math.ceil(15 / Math.max(1, race(2, () => valuesOf(pair[0], bars, index))[0]));
    const works = pair.map((definition) => () => Array.from({ length }, () => valuesOf(definition, bars, index)));
    const [short, long] = race(rounds, ...works);
    return { pair, ratio: long / short };
  };
  // Among so many short timings a few are unlucky, so any that look slow are taken again at length.
  const ratios = pairs
    .map((pair) => measure(pair, 2))
    .map((first) => (first.ratio > 1.4 ? measure(first.pair, 10) : first))
    .sort((a, b) => b.ratio - a.ratio);
  console.log(
    `Ten times the window, over ${WINDOWED.length} families and the history stages: median ${ratios[ratios.length >> 1].ratio.toFixed(2)}x`,
  );
  target(`the worst, ${ratios[0].pair.join(' to ')}`, ratios[0].ratio, { atMost: 2 }, 'x');
}

function drift() {
  // Early prices a million times too large would leave their mark on any sum that subtracts.
  const [bars, index] = [1, 2].map((seed) => withJump(withJump(simulate(seed, MILLION, QUIET), 1000, 1e6), 2000, 1e-6));
  const TAIL = 4000;
  const [tail, indexTail] = [bars, index].map((all) => keepBars(all, (t) => t >= MILLION - TAIL));
  const families = WINDOWED.filter(({ name, cleaning }) => cleaning !== 'bar' && name !== 'NEXT MONTH ATR RETURN');
  const errors = families.map(({ name, settings: [parameters] }) => {
    const values = valuesOf([name, ...parameters].join(' '), bars, index).subarray(-TAIL);
    const afresh = naively(name, parameters, tail, indexTail);
    // In order, since the recursive families remember each bar for the next.
    const expected = Array.from(values, (_, t) => (t < TAIL - 20 ? afresh(t) : NaN));
    const gaps = expected
      .slice(-120, -20)
      .map((value, i) => Math.abs(values[TAIL - 120 + i] - value) / Math.max(1, Math.abs(value)));
    return { name, error: Math.max(...gaps) };
  });
  const worst = errors.reduce((a, b) => (Number.isNaN(a.error) || a.error > b.error ? a : b));
  target(`error after a million bars, the worst of ${families.length} families (${worst.name})`, worst.error, {
    atMost: 1e-6,
  });
}

function allFamilies() {
  const args = [
    referencePath('data/tssb/all-families.var'),
    '--markets',
    referencePath('data/markets'),
    '--index',
    'SPX',
    '--index',
    'VIX',
  ];
  const reportUsage = `data:text/javascript,process.on('exit', () => console.error(JSON.stringify(process.cpuUsage())))`;
  const runs = [0, 1, 2].map(() => {
    const start = performance.now();
    const { status, stderr } = spawnSync(process.execPath, ['--import', reportUsage, BIN, 'indicators', ...args], {
      maxBuffer: 2 ** 28,
    });
    if (status !== 0) throw new Error(stderr.toString());
    const { user, system } = JSON.parse(stderr.toString().trimEnd().split('\n').at(-1)!);
    return { clock: (performance.now() - start) / 1000, cpu: (user + system) / 1e6 };
  });
  console.log(
    `all-families.var on the nine markets: ${Math.min(...runs.map(({ clock }) => clock)).toFixed(1)} s by the clock`,
  );
  target('the whole command, on all its threads', Math.min(...runs.map(({ cpu }) => cpu)), { atMost: 5 }, ' s');
}

function manyMarkets() {
  const universe = (length: number) => Array.from({ length: 393 }, (_, i) => simulate(i + 1, length));
  const [daily, brief] = [universe(6000), universe(700)];
  for (const stage of ['! 0.5', 'MAHALANOBIS 500']) {
    const seconds = milliseconds(() => computeVariables(`X: CLOSE TO CLOSE ${stage}`, daily)) / 1000;
    console.log(`393 markets of 6,000 bars, CLOSE TO CLOSE ${stage}: ${seconds.toFixed(1)} s`);
  }
  const each = milliseconds(() => computeVariables('X: CLOSE TO CLOSE ABSRATIO 500 0.2 0 0', brief)) / 200;
  console.log(`393 markets, ABSRATIO 500: ${each.toFixed(1)} ms for each of 200 common times`);

  const refusal = milliseconds(() => {
    try {
      computeVariables('X: FTI LARGEST FTI 2000 500 2 1000', daily);
    } catch (error) {
      if (!(error instanceof IndicatorError)) throw error;
    }
  });
  target('refusing too much work', refusal, { atMost: 100 }, ' ms');
}

rsi();
if (hasReference) allFamilies();
else console.log('Skipping all-families.var: the reference data is absent.');
windows();
drift();
manyMarkets();
