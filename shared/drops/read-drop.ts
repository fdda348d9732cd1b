import pMap from 'p-map';
import { group } from 'd3-array';
import { join } from 'node:path';
import type { MsaSales } from '../method/sale.ts';
import { resolveOptions } from '../sales/drop-options.ts';
import { checkFileSize } from '../sales/limits.ts';
import { msaId } from '../sales/msa.ts';
import type { ReadOptions } from '../sales/read-options.ts';
import { readSalesFile } from '../sales/read.ts';
import { NoSalesError, type Reading } from '../sales/reading.ts';
import { openRejectionReport } from '../sales/rejection-report.ts';
import type { Settings } from '../settings.ts';
import { archiveDrop } from '../store/archive.ts';
import type { Bucket } from '../store/bucket.ts';
import { updateDrop, type Drop } from '../store/drops.ts';
import type { Manifest } from '../store/manifests.ts';
import { uploadReport } from '../store/reports.ts';
import { writePart } from '../store/sales.ts';
import { CONCURRENT, type Store } from '../store/store.ts';
import { InputError } from '../support/errors.ts';
import { withTemporaryFolder } from '../support/temporary-folder.ts';

async function writeMarkets(bucket: Bucket, markets: MsaSales[]): Promise<Manifest['markets']> {
  function* months(): Generator<MsaSales & { month: string }> {
    for (const market of markets) {
      const days = [...group(market.sales, ({ date }) => date)].sort(([a], [b]) => (a < b ? -1 : 1));
      for (const [month, ofMonth] of group(days, ([date]) => date.slice(0, 7))) {
        yield { ...market, month, sales: ofMonth.flatMap(([, sales]) => sales) };
      }
    }
  }
  const written = await pMap(
    months(),
    async ({ msa, name, month, sales }) => ({ msa, name, part: await writePart(bucket, msa, month, sales) }),
    CONCURRENT,
  );
  return [...group(written, ({ msa }) => msa)].map(([msa, all]) => ({
    msa,
    name: all[0].name,
    parts: all.map(({ part }) => part),
  }));
}

/** Reads the file at `path`, and stores the report of its rejected rows even if no row is a sale. */
async function readWithReport(
  bucket: Bucket,
  { screening }: Settings,
  { id, arrival }: Drop,
  path: string,
  options: ReadOptions,
): Promise<Reading> {
  const reportPath = `${path}.rejected`;
  const report = openRejectionReport(reportPath);
  const context = { name: arrival.key, screening, today: arrival.receivedAt.slice(0, 10), onRejection: report.add };
  try {
    return await readSalesFile(path, options, context);
  } finally {
    report.close();
    await uploadReport(bucket, id, reportPath);
  }
}

/** `path` is where to keep the file meanwhile. */
async function readDropAt({ table, bucket }: Store, settings: Settings, drop: Drop, path: string): Promise<Manifest> {
  const { key, size, receivedAt } = drop.arrival;
  let file: string | undefined;
  let named: string | undefined;
  try {
    named = resolveOptions(settings.sources, key, {}).read.msa;
    checkFileSize(key, size);
    const archived = await archiveDrop(bucket, drop.arrival, path);
    file = archived.file;
    const { source, replace, read } = resolveOptions(settings.sources, key, archived.options);
    named = read.msa;
    const { markets, ...reading } = await readWithReport(bucket, settings, drop, path, read);
    const composite = Object.keys(settings.composites).find((name) => markets.some(({ msa }) => msa === msaId(name)));
    if (composite) throw new InputError(`${key} has sales for ${composite}, which is the name of a composite`);
    const replaces = replace ? reading.span : undefined;
    return { drop: drop.id, receivedAt, file, source, replaces, reading, markets: await writeMarkets(bucket, markets) };
  } catch (error) {
    if (error instanceof InputError) {
      // A refused file holds up the publication of the MSAs that it is known to speak of, and of no others.
      const msas = named ? [msaId(named) ?? named] : error instanceof NoSalesError ? error.msas : [];
      await updateDrop(table, drop, { file, msas });
    }
    throw error;
  }
}

/** Archives a dropped file and stores its sales. Nothing counts yet: that takes an entry in a ledger. */
export const readDrop = (store: Store, settings: Settings, drop: Drop): Promise<Manifest> =>
  withTemporaryFolder((folder) => readDropAt(store, settings, drop, join(folder, 'file')));
