import type { Official, Vintage, VintageContent } from '../publication/vintage.ts';
import { PARTITIONS, toJson } from './format.ts';
import type { Key, Range, Table } from './table.ts';

/** One workday of one series. It holds all that the default and latest views need, however many vintages exist. */
export interface ValueRow {
  date: string;
  /** The newest fit that has looked at this day. An older one may not write. */
  sequence: number;
  /** A hash of all that the figures were computed from. */
  inputs: string;
  /** Absent when the day has never had a value. */
  latest?: Vintage;
  official?: Official;
}

/** Vintages are kept as JSON text, which is smaller than a DynamoDB map and several times faster to read. */
interface StoredRow extends Pick<ValueRow, 'date' | 'sequence' | 'inputs'> {
  vintage: number;
  latest?: string;
  official?: string;
}

const keyOf = (series: string, date: string): Key => ({ pk: PARTITIONS.values + series, sk: date });

function rowOf({ date, sequence, inputs, latest, official }: StoredRow): ValueRow {
  return {
    date,
    sequence,
    inputs,
    latest: latest === undefined ? undefined : (JSON.parse(latest) as Vintage),
    official: official === undefined ? undefined : (JSON.parse(official) as Official),
  };
}

export async function getRow(table: Table, series: string, date: string): Promise<ValueRow | undefined> {
  const stored = await table.get<StoredRow>(keyOf(series, date));
  return stored && rowOf(stored);
}

export async function* queryRows(table: Table, series: string, range: Range = {}): AsyncGenerator<ValueRow> {
  for await (const stored of table.query<StoredRow>(PARTITIONS.values + series, range)) yield rowOf(stored);
}

export async function listRows(table: Table, series: string, range?: Range): Promise<ValueRow[]> {
  return (await table.list<StoredRow>(PARTITIONS.values + series, range)).map(rowOf);
}

/** What a fit found for one day. */
export interface Finding {
  date: string;
  sequence: number;
  inputs: string;
  /** Not called when the row has these inputs already. Then only its sequence number moves. */
  compute: () => VintageContent;
}

/** The time now, and in any case after `previous`, so that vintages sort by time whatever two clocks say. */
export const timeAfter = (previous?: string): string =>
  new Date(Math.max(Date.now(), previous ? Date.parse(previous) + 1 : 0)).toISOString();

/**
 * Writes a finding unless a newer fit has been there, and says whether that made a new vintage. `seen` is the row as
 * last read. There are no transactions, so the outgoing vintage is copied to the history first: the copy is of
 * something already public, and is harmless if the second write never happens.
 */
export async function recordFinding(
  table: Table,
  series: string,
  { date, sequence, inputs, compute }: Finding,
  seen: ValueRow | undefined,
): Promise<boolean> {
  for (let row = seen; !row || row.sequence <= sequence; row = await getRow(table, series, date)) {
    const content = row?.inputs === inputs ? undefined : compute();
    const outgoing = row?.latest;
    const vintage = outgoing?.vintage ?? 0;
    const changed = content !== undefined && toJson(content.observation) !== toJson(outgoing?.observation ?? null);
    const set: Partial<StoredRow> = { date, sequence, inputs, vintage };
    if (changed) {
      if (outgoing) await table.create(historyKey(series, date, outgoing.at), { vintage: toJson(outgoing) });
      const latest: Vintage = { vintage: vintage + 1, at: timeAfter(outgoing?.at), sequence, ...content };
      Object.assign(set, { vintage: latest.vintage, latest: toJson(latest) });
    }
    const written = await table.update<StoredRow>(keyOf(series, date), {
      set,
      condition: 'attribute_not_exists(pk) OR (#sequence <= :sequence AND #vintage = :vintage)',
      values: { ':sequence': sequence, ':vintage': vintage },
    });
    if (written) return changed;
  }
  return false;
}

const historyKey = (series: string, date: string, at: string): Key => ({
  pk: PARTITIONS.vintages + series,
  sk: `${date}#${at}`,
});
