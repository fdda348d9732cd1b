import pMap from 'p-map';
import { CONCURRENT } from './store.ts';
import { checkFormat, FORMAT, PARTITIONS, PREFIXES, toJson } from './format.ts';
import type { Bucket, ObjectVersion } from './bucket.ts';
import type { DropEvent, Span } from './ledger.ts';
import type { Part } from './sales.ts';
import type { Key, Table } from './table.ts';
import type { ReadingSummary } from '../sales/reading.ts';

/** A file that arrived under drops/. */
export interface Arrival extends ObjectVersion {
  receivedAt: string;
  size: number;
  /** Tells apart two writes to one key where the bucket keeps no versions. */
  sequencer?: string;
}

export interface Drop {
  id: string;
  arrival: Arrival;
  /** How its latest run stands. */
  run: 'running' | 'done' | 'failed';
  error?: string;
  /** The hash of the file in the archive. */
  file?: string;
  source?: string;
  replaces?: Span;
  /** Present once the manifest is stored. */
  reading?: ReadingSummary;
  /** Decided once, so that a repeated event cannot decide otherwise. */
  verdict?: 'admitted' | 'held';
  heldBecause?: string[];
  releasedAt?: string;
  retractedAt?: string;
  /** The MSAs that it speaks of. Absent until the file has been read or refused. */
  msas?: string[];
}

/** What a drop brings to each MSA. */
export interface Manifest extends Omit<DropEvent, 'kind' | 'parts'> {
  reading: ReadingSummary;
  markets: { msa: string; name: string; parts: Part[] }[];
}

const keyOf = (id: string): Key => ({ pk: PARTITIONS.drops, sk: id });

export const getDrop = (table: Table, id: string): Promise<Drop | undefined> => table.get(keyOf(id));

/** Newest first. */
export const queryDrops = (table: Table): AsyncGenerator<Drop> =>
  table.query(PARTITIONS.drops, { newestFirst: true, pageSize: 200 });

/** Changes a drop's record, and creates it if need be. `initial` is set only where the record lacks it. */
export async function updateDrop(
  table: Table,
  { id, arrival }: Pick<Drop, 'id' | 'arrival'>,
  set: Partial<Drop>,
  initial?: Partial<Drop>,
): Promise<Drop> {
  return (await table.update<Drop>(keyOf(id), { set, initial: { id, arrival, ...initial } })) as Drop;
}

/** Records a verdict, unless the drop has one or has been retracted. Returns the drop as it then stands. */
export async function decideDrop(table: Table, drop: Drop, set: Pick<Drop, 'verdict' | 'heldBecause'>): Promise<Drop> {
  const condition = 'attribute_not_exists(#verdict) AND attribute_not_exists(#retractedAt)';
  return (await table.update<Drop>(keyOf(drop.id), { set, condition })) ?? ((await getDrop(table, drop.id)) as Drop);
}

type Work = 'intake' | 'retraction';

const openKey = (id: string, work: Work): Key => ({ pk: PARTITIONS.openDrops, sk: `${id}#${work}` });

/** Notes that a drop's effect has yet to reach its ledgers. Publication reads this short list, and not every drop. */
export async function openDrop(table: Table, id: string, work: Work = 'intake'): Promise<void> {
  await table.create(openKey(id, work), { id });
}

export const closeDrop = (table: Table, id: string, work: Work = 'intake'): Promise<void> =>
  table.delete(openKey(id, work));

export async function listOpenDrops(table: Table): Promise<Drop[]> {
  const ids = new Set((await table.list<{ id: string }>(PARTITIONS.openDrops)).map(({ id }) => id));
  return (await pMap(ids, (id) => getDrop(table, id), CONCURRENT)).filter((drop) => drop !== undefined);
}

const manifestKey = (drop: string): string => `${PREFIXES.manifests}${drop}.json`;

/** The first manifest written for a drop stands. */
export async function writeManifest(bucket: Bucket, manifest: Manifest): Promise<void> {
  await bucket.create(manifestKey(manifest.drop), toJson({ format: FORMAT, ...manifest }), 'application/json');
}

export async function readManifest(bucket: Bucket, drop: string): Promise<Manifest> {
  const { format, ...manifest } = JSON.parse(String(await bucket.read(manifestKey(drop)))) as Manifest & {
    format: number;
  };
  checkFormat(format, `The manifest of drop ${drop}`);
  return manifest;
}
