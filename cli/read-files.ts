import { basename } from 'node:path';
import { groupBy } from '../shared/group-by.ts';
import { mergeSales } from '../shared/sales/merge.ts';
import { msaId } from '../shared/sales/msa.ts';
import { readSalesFile } from '../shared/sales/read.ts';
import type { ReadOptions } from '../shared/sales/read-options.ts';
import type { ReadingSummary } from '../shared/sales/reading.ts';
import type { MsaSales } from '../shared/sales/sale.ts';
import { type ReadFlags, readOptionsOf } from './read-flags.ts';

/** Says on standard error how a file was read. Columns go unsaid only when they have this project's own headers. */
export function reportReading(name: string, reading: ReadingSummary): void {
  const { rows, accepted, rejected, examples, notes = [], columns } = reading;
  const taken = Object.entries(columns).map(([role, header]) => `${role}=${header}`);
  const isGuess = Object.entries(columns).some(([role, header]) => header !== (role === 'area' ? 'sqft' : role));
  if (isGuess) console.warn(`${name}: columns ${taken.join(', ')}`);
  for (const line of [...examples, ...notes]) console.warn(line);
  const reasons = Object.entries(rejected).map(([reason, count]) => `${count} ${reason}`);
  if (accepted < rows) console.warn(`${name}: ${accepted} of ${rows} rows are sales. Rejected: ${reasons.join(', ')}.`);
}

/** The MSA of a file that names none: the file's name without its extensions. */
export function msaOfFile(path: string): string {
  const name = basename(path).replace(/(\.[a-z]+)+$/i, '');
  return msaId(name) ? name : 'unnamed';
}

async function readFile(path: string, options: ReadOptions): Promise<MsaSales[]> {
  const reading = await readSalesFile(path, options, { defaultMsa: msaOfFile(path) });
  reportReading(path, reading);
  return reading.markets;
}

/** The sales of these files by MSA, each counted once. Warns of bad rows on standard error. */
export async function readFiles(paths: string[], flags: ReadFlags): Promise<MsaSales[]> {
  const options = readOptionsOf(flags);
  const markets: MsaSales[] = [];
  for (const path of paths) markets.push(...(await readFile(path, options)));
  return [...groupBy(markets, ({ msa }) => msa)]
    .map(([msa, files]) => ({ msa, name: files[0].name, sales: mergeSales(files.map(({ sales }) => sales)) }))
    .sort((a, b) => (a.msa < b.msa ? -1 : 1));
}
