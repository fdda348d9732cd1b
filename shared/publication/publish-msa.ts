import { firstTouched } from '../ledger/ledger-state.ts';
import { refreshSummary } from '../series/summary.ts';
import { readLedger } from '../store/ledger.ts';
import { listOpenDrops } from '../store/open-drops.ts';
import { getSeries, updateSeries } from '../store/series.ts';
import type { Table } from '../store/table.ts';
import { queryRows } from '../store/value-rows.ts';
import { obstacleIn } from './obstacle.ts';
import { OfficialWriter, unsettledSpan } from './officials.ts';

export interface PublishOutcome {
  msa: string;
  /** How many values the run made official. */
  official: number;
  /** Why it left the rest. */
  passedOver?: string;
}

/** Makes official every value of an MSA dated `through` or before, unless its sales are not all accounted for. */
export async function publishMsa(table: Table, msa: string, through: string, run: string): Promise<PublishOutcome> {
  // A drop moves from the open list to the ledger and then to `fitted`. Read in that order, it cannot slip between.
  const open = await listOpenDrops(table);
  // The whole ledger is read only to look for an open drop in it.
  const after = open.length > 0 ? 0 : ((await getSeries(table, msa))?.published?.sequence ?? 0);
  const ledger = await readLedger(table, msa, { after });
  const { fitted = 0, failure, published } = (await getSeries(table, msa)) ?? {};
  const sequence = after + ledger.length;
  const obstacle = open.map((drop) => obstacleIn(drop, msa, ledger)).find((reason) => reason !== undefined);
  if (obstacle) return { msa, official: 0, passedOver: obstacle };
  if (fitted < sequence) {
    return { msa, official: 0, passedOver: failure ? 'its last fit failed' : 'a drop is still being fitted' };
  }

  const { settled, ...span } = unsettledSpan(
    published?.through,
    firstTouched(ledger.filter((entry) => entry.sequence > (published?.sequence ?? 0))),
    through,
  );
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
