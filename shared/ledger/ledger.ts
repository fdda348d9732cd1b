import { isDeepStrictEqual } from 'node:util';
import type { Objects } from '../store/bucket.ts';
import { readCheckpoint, writeCheckpoint } from '../store/caches.ts';
import { createEntry, readLedger, type LedgerEntry, type LedgerEvent } from '../store/ledger.ts';
import type { Table } from '../store/table.ts';

/** A checkpoint is written once this many entries have followed the last. */
const CHECKPOINT_EVERY = 20;

export interface LedgerStore {
  table: Table;
  bucket: Objects;
}

const identityOf = (event: LedgerEvent): string =>
  [event.kind, 'drop' in event ? event.drop : '', 'run' in event ? event.run : ''].join('/');

/** `entries` with one more, as a ledger would be if it took `event` next. */
export const withEvent = (entries: readonly LedgerEntry[], event: LedgerEvent): LedgerEntry[] => [
  ...entries,
  { ...event, sequence: entries.length + 1, at: new Date().toISOString() },
];

export const findEntry = (entries: readonly LedgerEntry[], event: LedgerEvent): LedgerEntry | undefined =>
  entries.findLast((entry) => identityOf(entry) === identityOf(event));

/** An MSA's whole ledger: its checkpoint, and the entries since. */
export async function loadLedger({ table, bucket }: LedgerStore, msa: string): Promise<LedgerEntry[]> {
  const checkpoint = await readCheckpoint(bucket, msa);
  const overlap = await readLedger(table, msa, { after: Math.max(0, checkpoint.length - 1) });
  // A table that was restored to an earlier time lacks the checkpoint's last entry, or has another in its place.
  const isOurs = checkpoint.length === 0 || isDeepStrictEqual(checkpoint.at(-1), overlap.at(0));
  const entries = isOurs ? [...checkpoint.slice(0, -1), ...overlap] : await readLedger(table, msa);
  if (!isOurs || overlap.length > CHECKPOINT_EVERY) await writeCheckpoint(bucket, msa, entries);
  return entries;
}

/**
 * Adds an event to a ledger that was last seen as `entries`, unless it is there already, and returns the ledger.
 * `complete` sees the very entries that the event will follow. It returns the event to write, or nothing to give up.
 */
export async function appendToLedger(
  table: Table,
  msa: string,
  entries: readonly LedgerEntry[],
  event: LedgerEvent,
  complete: (before: readonly LedgerEntry[]) => Promise<LedgerEvent | undefined> = () => Promise.resolve(event),
): Promise<readonly LedgerEntry[]> {
  // A write is refused only when another entry took its number, so some writer always gets through.
  for (let known = entries; ; known = [...known, ...(await readLedger(table, msa, { after: known.length }))]) {
    const completed = findEntry(known, event) ? undefined : await complete(known);
    if (!completed) return known;
    const longer = withEvent(known, completed);
    if (await createEntry(table, msa, longer[known.length])) return longer;
  }
}
