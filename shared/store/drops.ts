import type { Span } from '../calendar/days.ts';
import type { ReadingSummary } from '../sales/reading.ts';
import type { ObjectVersion } from './bucket.ts';
import { PARTITIONS } from './format.ts';
import type { Key, Table } from './table.ts';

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
