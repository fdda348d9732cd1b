import type { Span } from '../calendar/days.ts';
import { PARTITIONS } from './format.ts';
import type { Part } from './sales.ts';
import type { Table } from './table.ts';

export interface DropEvent {
  kind: 'drop';
  drop: string;
  receivedAt: string;
  /** The hash of the file in the archive. */
  file: string;
  source: string;
  /** The dates on which it supersedes earlier drops from its source. */
  replaces?: Span;
  parts: Part[];
}

export interface RetractionEvent {
  kind: 'retraction';
  drop: string;
}

export interface RefitEvent {
  kind: 'refit';
  run: string;
  span: Span;
}

export type LedgerEvent = DropEvent | RetractionEvent | RefitEvent;

/** Entries are numbered from 1 with no gaps, and never change. */
export type LedgerEntry = LedgerEvent & { sequence: number; at: string };

const sortKey = (sequence: number): string => String(sequence).padStart(10, '0');

const identityOf = (event: LedgerEvent): string => `${event.kind}/${event.kind === 'refit' ? event.run : event.drop}`;

export function readLedger(table: Table, msa: string, { after = 0, upTo = 9e9 } = {}): Promise<LedgerEntry[]> {
  return table.list(PARTITIONS.ledger + msa, { from: sortKey(after + 1), to: sortKey(upTo) });
}

/** Adds an event to an MSA's ledger, unless it is there already. */
export async function appendToLedger(table: Table, msa: string, event: LedgerEvent): Promise<void> {
  // A write is refused only when another entry took its number, so some writer always gets through.
  for (let known = 0; ;) {
    const unseen = await readLedger(table, msa, { after: known });
    if (unseen.some((entry) => identityOf(entry) === identityOf(event))) return;
    known += unseen.length;
    const entry: LedgerEntry = { ...event, sequence: known + 1, at: new Date().toISOString() };
    if (await table.create({ pk: PARTITIONS.ledger + msa, sk: sortKey(entry.sequence) }, entry)) return;
  }
}
