import pMap from 'p-map';
import type { Settings } from '../settings.ts';
import { type Drop, type Manifest, readManifest, updateDrop, writeManifest } from '../store/drops.ts';
import { appendToLedger } from '../store/ledger.ts';
import { ensureSeries } from '../store/series.ts';
import { CONCURRENT, type Store } from '../store/store.ts';
import type { Table } from '../store/table.ts';
import { readDrop } from './read-drop.ts';

async function admit(table: Table, { markets, reading, ...event }: Manifest): Promise<void> {
  await pMap(markets, ({ msa, name }) => ensureSeries(table, { id: msa, name, kind: 'msa' }), CONCURRENT);
  await pMap(markets, ({ msa, parts }) => appendToLedger(table, msa, { kind: 'drop', ...event, parts }), CONCURRENT);
}

/** Takes a drop as far as its MSAs' ledgers, and returns those MSAs. Safe to repeat, from any point and at once. */
export async function ingest(store: Store, settings: Settings, named: Pick<Drop, 'id' | 'arrival'>): Promise<string[]> {
  const { table, bucket } = store;
  const drop = await updateDrop(table, named, { run: 'running', error: undefined });
  if (!drop.reading) await writeManifest(bucket, await readDrop(store, settings, drop));
  const manifest = await readManifest(bucket, drop.id);
  const msas = manifest.markets.map(({ msa }) => msa);
  await updateDrop(table, drop, { file: manifest.file, reading: manifest.reading, msas }, { verdict: 'admitted' });
  await admit(table, manifest);
  return msas;
}
