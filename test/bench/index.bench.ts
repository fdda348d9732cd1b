// `ppsf index` on New York's five years as a whole process, reading included, beside Powell's time for one day.
import { spawnSync } from 'node:child_process';
import { realHistory, realSalesPath, windowOn } from '../real-sales.ts';
import { hasReference } from '../reference.ts';
import { BIN } from '../run-cli.ts';
import { asLists, referencePowell } from './baseline.ts';
import { cpuTime } from './cpu-time.ts';
import { fitByPowell } from './powell.ts';
import { target } from './target.ts';

const SET = 'new-york-2019-2023';
const BASELINE_DAYS = 8;

if (!hasReference) {
  console.log('Skipped: there is no reference folder.');
  process.exit();
}

function run(...flags: string[]) {
  const started = performance.now();
  const { status, output } = spawnSync(
    process.execPath,
    [
      '--import',
      import.meta.resolve('./report-usage.ts'),
      BIN,
      'index',
      realSalesPath(SET),
      '--format',
      'json',
      ...flags,
    ],
    { stdio: ['ignore', 'pipe', 'pipe', 'pipe'], encoding: 'utf8', maxBuffer: Infinity },
  );
  const seconds = (performance.now() - started) / 1000;
  if (status !== 0) throw new Error(`ppsf index failed: ${output[2]}`);
  const dates: string[] = JSON.parse(output[1]!).map(({ date }: { date: string }) => date);
  const usage: NodeJS.ResourceUsage = JSON.parse(output[3]!);
  const ours = (usage.userCPUTime + usage.systemCPUTime) / 1000 / dates.length;
  console.log(
    `${flags.at(0) ?? 'both series'}: ${dates.length} days in ${seconds.toFixed(1)} s, at ${ours.toFixed(2)} ms of CPU a day`,
  );
  return { dates, usage, ours };
}

const { dates, usage, ours } = run();
target('CPU for both series, against the first alone', ours / run('--no-adjusted').ours, { atMost: 2.5 }, 'x');

const history = await realHistory(SET);
const windows = Array.from({ length: BASELINE_DAYS }, (_, part) =>
  asLists(windowOn(history, dates[Math.floor(((part + 0.5) * dates.length) / BASELINE_DAYS)])),
);
const baselines = { 'our Powell': fitByPowell, "the reference's Powell": await referencePowell() };
for (const [name, fit] of Object.entries(baselines)) {
  const time = cpuTime(() => windows.map((window) => fit(window))) / BASELINE_DAYS;
  target(`less CPU a day than ${name} (${time.toFixed(0)} ms)`, time / ours, { atLeast: 35 }, 'x');
}
target('peak memory', (usage.maxRSS * 1024) / 1e6, { atMost: 400 }, ' MB');
