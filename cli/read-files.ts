import { basename } from 'node:path';
import { groupBy } from '../shared/group-by.ts';
import { mergeSales } from '../shared/sales/merge.ts';
import { readSalesFile } from '../shared/sales/read.ts';
import type { ReadOptions } from '../shared/sales/read-options.ts';
import type { ReadingSummary } from '../shared/sales/reading.ts';
import type { MsaSales } from '../shared/sales/sale.ts';
import { type ReadFlags, readOptionsOf } from './read-flags.ts';

export { addReadOptions, type ReadFlags, readOptionsOf } from './read-flags.ts';

/** Says on standard error how a file was read. */
export function reportReading(name: string, { rows, accepted, rejected, examples }: ReadingSummary): void {
  for (const example of examples) console.warn(example);
  const reasons = Object.entries(rejected).map(([reason, count]) => `${count} ${reason}`);
  if (accepted < rows) console.warn(`${name}: ${accepted} of ${rows} rows are sales. Rejected: ${reasons.join(', ')}.`);
}

async function readFile(path: string, options: ReadOptions): Promise<MsaSales[]> {
  const reading = await readSalesFile(path, options, { defaultMsa: basename(path).replace(/(\.[a-z]+)+$/i, '') });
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
