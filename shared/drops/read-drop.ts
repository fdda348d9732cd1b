import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import pMap from 'p-map';
import { z } from 'zod';
import { InputError } from '../errors.ts';
import { groupBy } from '../group-by.ts';
import { readSalesFile } from '../sales/read.ts';
import { readOptionsSchema } from '../sales/read-options.ts';
import type { MsaSales } from '../sales/sale.ts';
import type { Settings } from '../settings.ts';
import type { Bucket } from '../store/bucket.ts';
import type { Drop, Manifest } from '../store/drops.ts';
import { archiveDrop } from '../store/files.ts';
import { writePart } from '../store/sales.ts';
import { CONCURRENT, type Store } from '../store/store.ts';

async function writeMarkets(bucket: Bucket, markets: MsaSales[]): Promise<Manifest['markets']> {
  function* months(): Generator<MsaSales & { month: string }> {
    for (const market of markets) {
      const byMonth = [...groupBy(market.sales, ({ date }) => date.slice(0, 7))].sort(([a], [b]) => (a < b ? -1 : 1));
      for (const [month, sales] of byMonth) yield { ...market, month, sales };
    }
  }
  const written = await pMap(
    months(),
    async ({ msa, name, month, sales }) => ({ msa, name, part: await writePart(bucket, msa, month, sales) }),
    CONCURRENT,
  );
  return [...groupBy(written, ({ msa }) => msa)].map(([msa, all]) => ({
    msa,
    name: all[0].name,
    parts: all.map(({ part }) => part),
  }));
}

/** Archives a dropped file and stores its sales. Nothing counts yet: that takes an entry in a ledger. */
export async function readDrop({ bucket }: Store, settings: Settings, { id, arrival }: Drop): Promise<Manifest> {
  const directory = await mkdtemp(join(tmpdir(), 'ppsf-drop-'));
  try {
    const path = join(directory, 'file');
    const { file, options } = await archiveDrop(bucket, arrival, path);
    const parsed = readOptionsSchema.safeParse(options);
    if (!parsed.success) throw new InputError(`${arrival.key} has bad options:\n${z.prettifyError(parsed.error)}`);
    const { markets, ...reading } = await readSalesFile(path, parsed.data, {
      name: arrival.key,
      screening: settings.screening,
      today: arrival.receivedAt.slice(0, 10),
    });
    const { receivedAt } = arrival;
    return { drop: id, receivedAt, file, source: 'default', reading, markets: await writeMarkets(bucket, markets) };
  } finally {
    await rm(directory, { recursive: true, force: true });
  }
}
