import { InputError } from '../errors.ts';
import { PARTITIONS } from './format.ts';
import type { Key, Table } from './table.ts';

/** An MSA or a composite, and how far its work has got. */
export interface Series {
  id: string;
  name: string;
  kind: 'msa' | 'composite';
  /** The ledger's sequence number at the last completed fit. */
  fitted?: number;
  /** Why the last fit failed, until one completes. */
  failure?: { at: string; message: string };
}

const keyOf = (id: string): Key => ({ pk: PARTITIONS.series, sk: id });

export const getSeries = (table: Table, id: string): Promise<Series | undefined> => table.get(keyOf(id));

export const listSeries = (table: Table): Promise<Series[]> => table.list(PARTITIONS.series);

/** Creates a series if it is new. It keeps the first name that it was given. */
export async function ensureSeries(table: Table, { id, name, kind }: Series): Promise<Series> {
  const series = await table.update<Series>(keyOf(id), { initial: { id, name, kind } });
  if (series?.kind !== kind) throw new InputError(`${id} cannot be both an MSA and a composite`);
  return series;
}

export async function recordFit(table: Table, id: string, sequence: number): Promise<void> {
  await table.update<Series>(keyOf(id), {
    set: { fitted: sequence, failure: undefined },
    condition: 'attribute_not_exists(#fitted) OR #fitted <= :sequence',
    values: { ':sequence': sequence },
  });
}

export async function recordFailure(table: Table, id: string, message: string): Promise<void> {
  await table.update<Series>(keyOf(id), {
    set: { failure: { at: new Date().toISOString(), message } },
    condition: 'attribute_exists(pk)',
  });
}
