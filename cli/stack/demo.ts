import { existsSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { addDays, dateOf, dayOf, today, workdayOnOrBefore } from '../../shared/calendar/days.ts';
import { parseSettings, type Settings } from '../../shared/settings.ts';
import { csvOf } from '../../shared/simulation/file.ts';
import { simulateSales } from '../../shared/simulation/sales.ts';
import { publish } from './publication.ts';
import { dropFile } from './send.ts';
import type { Target } from './target.ts';

const MARKETS = {
  'Simulated Bay': { seed: 1, salesPerDay: 40, level: 520, drift: 0.07 },
  'Simulated Lakes': { seed: 2, salesPerDay: 25, level: 165, drift: 0.03 },
  'Simulated Mesa': { seed: 3, salesPerDay: 18, level: 240, drift: -0.04 },
};

/** A year to fill the first window, and a season more, so that there is a change on the year to show. */
const DEMO_DAYS = 480;

const COMPOSITES = { 'Simulated Composite': { 'Simulated Bay': 45, 'Simulated Lakes': 35, 'Simulated Mesa': 20 } };

const salesPath = (directory: string): string => join(directory, 'simulated-sales.csv');

export const holdsDemo = (directory: string): boolean => existsSync(salesPath(directory));

export function withDemoSettings(written: unknown): Settings {
  const settings = parseSettings(written);
  return { ...settings, composites: { ...COMPOSITES, ...settings.composites } };
}

/** Drops and publishes a few simulated MSAs, each with "Simulated" in its name. */
export async function runDemo(target: Target, directory: string): Promise<void> {
  // Sales of a weekend that has just passed would make a value for a day that has not come.
  const last = workdayOnOrBefore(dayOf(today()) - 1);
  const span = { from: addDays(today(), -DEMO_DAYS), to: dateOf(last) };
  const markets = Object.entries(MARKETS).map(
    ([name, market]) => [name, simulateSales({ ...market, ...span })] as const,
  );
  const path = salesPath(directory);
  await writeFile(path, csvOf(Object.fromEntries(markets)));
  console.warn('No file was given, so this is SIMULATED data. It describes no real market.');
  console.warn(await dropFile(target, path, {}));
  console.warn((await publish(target)).join('\n'));
}
