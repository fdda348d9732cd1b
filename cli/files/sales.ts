import { basename } from 'node:path';
import type { MsaSales } from '../../shared/method/sale.ts';
import { mergeMarkets } from '../../shared/sales/merge.ts';
import { msaId } from '../../shared/sales/msa.ts';
import type { ReadOptions } from '../../shared/sales/read-options.ts';
import { readSalesFile } from '../../shared/sales/read.ts';
import { readOptionsOf, type ReadFlags } from '../flags/read.ts';
import { reportReading } from '../print/reading.ts';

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
  return mergeMarkets(markets).sort((a, b) => (a.msa < b.msa ? -1 : 1));
}
