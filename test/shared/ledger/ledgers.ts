import { group } from 'd3-array';
import type { Sale } from '../../../shared/method/sale.ts';
import type { Bucket } from '../../../shared/store/bucket.ts';
import type { DropEvent, LedgerEvent } from '../../../shared/store/ledger.ts';
import { writePart } from '../../../shared/store/sales.ts';

const nowhere = { create: () => Promise.resolve() } as unknown as Bucket;

/** The ledger event of a drop of these sales. */
export async function dropEvent(drop: string, sales: Sale[], more: Partial<DropEvent> = {}): Promise<DropEvent> {
  const months = [...group(sales, ({ date }) => date.slice(0, 7))];
  const parts = await Promise.all(months.map(([month, ofMonth]) => writePart(nowhere, 'msa', month, ofMonth)));
  return { kind: 'drop', drop, receivedAt: '2025-01-01T00:00:00.000Z', file: drop, source: 'default', parts, ...more };
}

export const ledgerOf = (...events: LedgerEvent[]) =>
  events.map((event, index) => ({ ...event, sequence: index + 1, at: '2025-01-01T00:00:00.000Z' }));
