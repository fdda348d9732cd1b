import { InvalidArgumentError, Option, type Command } from 'commander';
import { z } from 'zod';
import { UsageError } from '../shared/errors.ts';
import { dateOf, dayOf, isDate, WINDOW_DAYS, type Day } from '../shared/publication/calendar.ts';
import { buildHistory } from '../shared/publication/history.ts';
import {
  DEFAULT_METHOD_SETTINGS,
  methodSettingsSchema,
  type MethodSettings,
} from '../shared/publication/method-settings.ts';
import type { Observation } from '../shared/publication/observation.ts';
import { daysWithValues } from '../shared/publication/values.ts';
import { checkChartPath, writeChart } from './chart.ts';
import { FORMATS } from './index-formats.ts';
import { countDaysIn, observeOnThreads } from './index-threads.ts';
import type { Batch } from './index-worker.ts';
import { startProgress } from './progress.ts';
import { addReadOptions, readFiles, type ReadFlags } from './read-files.ts';

interface IndexFlags extends ReadFlags {
  from?: Day;
  to?: Day;
  format?: keyof typeof FORMATS;
  chart?: string;
  setting?: Record<string, number>;
}

const HELP = `
Settings, with their defaults:
${Object.entries(DEFAULT_METHOD_SETTINGS)
  .map(([name, value]) => `  ${name}=${value}`)
  .join('\n')}

Examples:
  ppsf index sales.csv
  ppsf index 2023.csv.gz 2024.csv.gz --msa seattle --from 2024-06-01 --format csv > seattle.csv
  ppsf index sales.csv --chart index.html`;

function parseDay(text: string): Day {
  if (!isDate(text)) throw new InvalidArgumentError('Expected a real date, as YYYY-MM-DD.');
  return dayOf(text);
}

function addSetting(text: string, settings: Record<string, number> = {}): Record<string, number> {
  const match = /^([a-z]+)=(-?\d*\.?\d+)$/i.exec(text);
  if (!match) throw new InvalidArgumentError('Expected NAME=NUMBER, such as minWindowSales=50.');
  return { ...settings, [match[1]]: Number(match[2]) };
}

function settingsOf(flags: IndexFlags): MethodSettings {
  const parsed = methodSettingsSchema.safeParse(flags.setting ?? {});
  if (!parsed.success) throw new UsageError(`Bad --setting:\n${z.prettifyError(parsed.error)}`);
  return parsed.data;
}

function whyNoValue({ history, settings }: Batch): string {
  const days = daysWithValues(history, settings);
  return days.length === 0
    ? `no ${WINDOW_DAYS} days hold the ${settings.minWindowSales} sales that a value needs`
    : `none is in the dates asked for, and they run from ${dateOf(days[0])} to ${dateOf(days[days.length - 1])}`;
}

/** Only the histories outlive this, so the sales can be freed before the threads start. */
async function readJobs(paths: string[], flags: IndexFlags): Promise<{ jobs: Batch[]; names: Map<string, string> }> {
  const settings = settingsOf(flags);
  const { from = -Infinity, to = Infinity } = flags;
  if (from > to) throw new UsageError(`--from ${dateOf(from)} is after --to ${dateOf(to)}`);
  const markets = await readFiles(paths, flags);
  const jobs = markets.map(({ msa, sales }) => {
    const history = buildHistory(msa, sales);
    return { history, days: daysWithValues(history, settings, from, to), settings };
  });
  return { jobs, names: new Map(markets.map(({ msa, name }) => [msa, name])) };
}

const oldestFirst = (a: Observation, b: Observation): number =>
  (a.date === b.date ? a.msa < b.msa : a.date < b.date) ? -1 : 1;

async function printIndex(paths: string[], flags: IndexFlags): Promise<void> {
  const { chart, format = chart === undefined ? 'table' : undefined } = flags;
  if (chart !== undefined) checkChartPath(chart);
  const { jobs, names } = await readJobs(paths, flags);
  for (const job of jobs) {
    if (job.days.length === 0) console.warn(`No values for ${job.history.msa}: ${whyNoValue(job)}.`);
  }
  const progress = startProgress(countDaysIn(jobs), 'days');
  const observations = await observeOnThreads(jobs, progress.advance).finally(progress.end);
  observations.sort(oldestFirst);
  if (format) process.stdout.write(FORMATS[format](observations));
  if (chart !== undefined) {
    writeChart(chart, observations, names);
    console.warn(`Wrote ${chart}`);
  }
}

export function register(program: Command): void {
  const command = program
    .command('index')
    .description('compute the daily index from sales files, on this machine alone')
    .argument('<file...>', 'files of sales; a sale that is in several counts once');
  addReadOptions(command)
    .option('--from <date>', 'the first day to print; earlier sales still count in its window', parseDay)
    .option('--to <date>', 'the last day to print', parseDay)
    .addOption(
      new Option('--format <format>', 'how to print; a table by default, or nothing with --chart').choices(
        Object.keys(FORMATS),
      ),
    )
    .option('--chart <file>', 'write a chart, as one self-contained .html file')
    .option('--setting <name=number>', 'change a setting of the method; may be repeated', addSetting)
    .addHelpText('after', HELP)
    .action(printIndex);
}
