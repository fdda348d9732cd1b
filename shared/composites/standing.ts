// Whether a composite can be made, and what holds it back.
import pMap from 'p-map';
import { least } from 'd3-array';
import { addDays } from '../calendar/days.ts';
import { getSeries, type Series } from '../store/series.ts';
import { CONCURRENT } from '../store/store.ts';
import type { Table } from '../store/table.ts';
import { queryRows } from '../store/value-rows.ts';
import type { Composite } from './composite.ts';
import { definitionInForce } from './definitions.ts';

/** The member that holds a composite back, if the composite has values that would otherwise be due. */
export async function waitingForMember(
  table: Table,
  id: string,
  members: readonly Series[],
  through: string,
): Promise<Series['waiting']> {
  const slowest = least(members, ({ published }) => published?.through ?? '');
  const reached = slowest?.published?.through;
  const span = { from: reached && addDays(reached, 1), to: through, pageSize: 8 };
  for await (const { date, official, latest } of queryRows(table, id, span)) {
    if (!slowest || official || !latest?.observation) continue;
    const state = slowest.retired
      ? 'is retired'
      : reached
        ? `is published only through ${reached}`
        : 'has not been published';
    return { from: date, reason: `its member ${slowest.id} ${state}` };
  }
  return undefined;
}

/** What a composite is made of today, or why it cannot be made. It writes nothing. */
export async function resolveComposite(
  table: Table,
  wanted: Composite,
): Promise<{ composite: Composite; members: Series[] } | { missing?: string[]; reason: string }> {
  const found = await pMap(wanted.members, ({ msa }) => getSeries(table, msa), CONCURRENT);
  const missing = wanted.members.filter((_, position) => found[position]?.kind !== 'msa').map(({ msa }) => msa);
  if (missing.length > 0) return { missing, reason: `there are no sales yet for ${missing.join(', ').slice(0, 200)}` };
  const composite = await definitionInForce(table, wanted);
  if (composite) return { composite, members: found.filter((member) => member !== undefined) };
  return {
    reason:
      'its new members have no day in common with its old ones, on which to link them: send their history, or restore the old weights',
  };
}
