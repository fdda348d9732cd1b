// What an operator can do to what has been dropped. Each returns the MSAs to fit, and is safe to repeat.
import pMap from 'p-map';
import { getDrop, updateDrop, type Drop } from '../store/drops.ts';
import { appendToLedger } from '../store/ledger.ts';
import { readManifest } from '../store/manifests.ts';
import { closeDrop, openDrop } from '../store/open-drops.ts';
import { ensureSeries, selectMsas } from '../store/series.ts';
import { CONCURRENT, type Store } from '../store/store.ts';
import type { Table } from '../store/table.ts';
import { InputError } from '../support/errors.ts';
import type { Amendment } from './amendment.ts';
import { admit } from './ingest.ts';

export async function requireDrop(table: Table, id: string): Promise<Drop> {
  const drop = await getDrop(table, id);
  if (!drop) throw new InputError(`There is no drop ${JSON.stringify(id)}. \`ppsf drops list\` shows their ids.`);
  return drop;
}

async function release({ table, bucket }: Store, id: string): Promise<string[]> {
  const drop = await requireDrop(table, id);
  if (drop.retractedAt) throw new InputError(`Drop ${id} was retracted. To use its sales, drop the file again.`);
  if (!drop.heldBecause) throw new InputError(`Drop ${id} is not held`);
  const releasedAt = new Date().toISOString();
  const released = await updateDrop(table, drop, { verdict: 'admitted', run: 'running' }, { releasedAt });
  return released.retractedAt ? [] : admit(table, await readManifest(bucket, id));
}

async function retract({ table, bucket }: Store, id: string): Promise<string[]> {
  const named = await requireDrop(table, id);
  await openDrop(table, id, 'retraction');
  const drop = await updateDrop(table, named, { run: 'running' }, { retractedAt: new Date().toISOString() });
  // Its own run may still be adding it to these ledgers. A retraction holds whichever of the two comes first.
  const markets = drop.verdict === 'admitted' ? (await readManifest(bucket, id)).markets : [];
  await pMap(
    markets,
    async ({ msa, name }) => {
      await ensureSeries(table, { id: msa, name, kind: 'msa' });
      await appendToLedger(table, msa, { kind: 'retraction', drop: id });
    },
    CONCURRENT,
  );
  await closeDrop(table, id);
  await closeDrop(table, id, 'retraction');
  return markets.map(({ msa }) => msa);
}

export async function amend(store: Store, amendment: Amendment): Promise<string[]> {
  if (amendment.action !== 'refit') return (amendment.action === 'release' ? release : retract)(store, amendment.drop);
  const { run, span } = amendment;
  const msas = (await selectMsas(store.table, amendment.msas)).map(({ id }) => id);
  await pMap(msas, (msa) => appendToLedger(store.table, msa, { kind: 'refit', run, span }), CONCURRENT);
  return msas;
}
