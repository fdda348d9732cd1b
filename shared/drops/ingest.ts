import pMap from 'p-map';
import type { Settings } from '../settings.ts';
import { decideDrop, updateDrop, type Drop } from '../store/drops.ts';
import { appendToLedger, readLedger } from '../store/ledger.ts';
import { readManifest, writeManifest, type Manifest } from '../store/manifests.ts';
import { closeDrop, openDrop } from '../store/open-drops.ts';
import { ensureSeries } from '../store/series.ts';
import { CONCURRENT, type Store } from '../store/store.ts';
import type { Table } from '../store/table.ts';
import { damageIn } from './damage.ts';
import { readDrop } from './read-drop.ts';
import { isHeld } from './status.ts';

const MAX_REASONS = 10;

async function screen(table: Table, { holdFactor }: Settings, drop: Drop, manifest: Manifest): Promise<Drop> {
  const found = await pMap(
    manifest.markets,
    async (market) => damageIn(manifest, market, await readLedger(table, market.msa), holdFactor),
    CONCURRENT,
  );
  const reasons = found.filter((reason) => reason !== undefined).slice(0, MAX_REASONS);
  return decideDrop(
    table,
    drop,
    reasons.length > 0 ? { verdict: 'held', heldBecause: reasons } : { verdict: 'admitted' },
  );
}

/** Puts a drop in its MSAs' ledgers, from when it counts. Returns those MSAs. */
export async function admit(table: Table, { markets, reading, ...event }: Manifest): Promise<string[]> {
  await pMap(markets, ({ msa, name }) => ensureSeries(table, { id: msa, name, kind: 'msa' }), CONCURRENT);
  await pMap(markets, ({ msa, parts }) => appendToLedger(table, msa, { kind: 'drop', ...event, parts }), CONCURRENT);
  await closeDrop(table, event.drop);
  return markets.map(({ msa }) => msa);
}

/** Reads and screens a drop, and admits it unless it is held. Safe to repeat, from any point and at once. */
export async function ingest(
  store: Store,
  settings: Settings,
  named: Pick<Drop, 'id' | 'arrival'>,
): Promise<{ msas: string[]; held: boolean; sales: number }> {
  const { table, bucket } = store;
  await openDrop(table, named.id);
  let drop = await updateDrop(table, named, { run: 'running', error: undefined });
  if (!drop.retractedAt) {
    if (!drop.reading) await writeManifest(bucket, await readDrop(store, settings, drop));
    const manifest = await readManifest(bucket, drop.id);
    const { file, source, reading, markets, replaces } = manifest;
    drop = await updateDrop(table, drop, { file, source, reading, replaces, msas: markets.map(({ msa }) => msa) });
    if (!drop.verdict) drop = await screen(table, settings, drop, manifest);
    if (!drop.retractedAt) {
      const held = isHeld(drop);
      return { msas: held ? [] : await admit(table, manifest), held, sales: reading.accepted };
    }
  }
  await closeDrop(table, drop.id);
  return { msas: [], held: false, sales: 0 };
}
