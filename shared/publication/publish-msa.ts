import { firstTouched } from '../drops/ledger-state.ts';
import { type Drop, listOpenDrops } from '../store/drops.ts';
import { type LedgerEntry, readLedger } from '../store/ledger.ts';
import { getSeries, updateSeries } from '../store/series.ts';
import type { Table } from '../store/table.ts';
import { queryRows } from '../store/values.ts';
import { OfficialWriter, unsettledSpan } from './officials.ts';
import { refreshSummary } from './summary.ts';

export interface PublishOutcome {
  msa: string;
  /** How many values the run made official. */
  official: number;
  /** Why it left the rest. */
  passedOver?: string;
}

/** Why this open drop stands in the way of an MSA's publication, if it does. */
export function obstacleIn(drop: Drop, msa: string, ledger: readonly LedgerEntry[]): string | undefined {
  // Until a file has been read, it may speak of any MSA.
  if (drop.msas && !drop.msas.includes(msa)) return undefined;
  const has = (kind: 'drop' | 'retraction', id: string): boolean =>
    ledger.some((entry) => entry.kind === kind && entry.drop === id);
  if (drop.retractedAt) {
    const isPending = drop.verdict === 'admitted' && !has('retraction', drop.id);
    return isPending ? `drop ${drop.id} is not yet fully retracted` : undefined;
  }
  if (drop.verdict === 'held') return `drop ${drop.id} is held`;
  if (has('drop', drop.id)) return undefined;
  if (drop.run !== 'failed') return `drop ${drop.id} is still being read`;
  const wasDroppedAgain = ledger.some(
    (entry) =>
      entry.kind === 'drop' &&
      entry.file === drop.file &&
      entry.receivedAt > drop.arrival.receivedAt &&
      !has('retraction', entry.drop),
  );
  return wasDroppedAgain ? undefined : `drop ${drop.id} failed`;
}

/** Makes official every value of an MSA dated `through` or before, unless its sales are not all accounted for. */
export async function publishMsa(table: Table, msa: string, through: string, run: string): Promise<PublishOutcome> {
  // A drop moves from the open list to the ledger and then to `fitted`. Read in that order, it cannot slip between.
  const open = await listOpenDrops(table);
  const ledger = await readLedger(table, msa);
  const { fitted = 0, failure, published } = (await getSeries(table, msa)) ?? {};
  const sequence = ledger.length;
  const obstacle = open.map((drop) => obstacleIn(drop, msa, ledger)).find((reason) => reason !== undefined);
  if (obstacle) return { msa, official: 0, passedOver: obstacle };
  if (fitted < sequence) {
    return { msa, official: 0, passedOver: failure ? 'its last fit failed' : 'a drop is still being fitted' };
  }

  const { settled, ...span } = unsettledSpan(published?.through, firstTouched(ledger, published?.sequence), through);
  const writer = await OfficialWriter.open(table, msa, run, span);
  let passedOver: string | undefined;
  for await (const row of queryRows(table, msa, span)) {
    const isOvertaken = !row.official && row.sequence > sequence;
    if (isOvertaken || !(await writer.take(row, row.latest))) {
      passedOver = 'a drop arrived during the publication';
      break;
    }
  }
  await refreshSummary(table, msa);
  if (passedOver) return { msa, official: writer.count, passedOver };
  await updateSeries(table, msa, {
    published: { sequence, through: settled, at: new Date().toISOString() },
    failure: undefined,
  });
  return { msa, official: writer.count };
}
