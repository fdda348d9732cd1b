import type { Span } from '../calendar/days.ts';
import { toJson } from '../store/format.ts';
import { updateSeries, type Checkpoint, type Series } from '../store/series.ts';
import type { Table } from '../store/table.ts';
import { hashOf } from '../support/hash.ts';
import type { CompositeDay } from './composite-days.ts';

/** Work on a composite's days, or the part of it that an earlier try did not reach. */
export interface ResumableTask {
  span: Span;
  /** Gives each batch to `take`, which returns how many values this try has made official. Returns all tries' count. */
  run: (batches: AsyncIterable<CompositeDay[]>, take: (days: CompositeDay[]) => Promise<number>) => Promise<number>;
}

/**
 * Decades of hundreds of members take longer than a Lambda lives. So a task saves a checkpoint at each batch, and
 * another try at it starts there. `inputs` is all that decides the result, beside the span.
 */
export async function resumeOrBegin(
  table: Table,
  series: Series,
  kind: 'computing' | 'settling',
  span: Span,
  inputs: unknown,
): Promise<ResumableTask> {
  const task = hashOf(toJson([span, inputs]));
  const saveCheckpoint = (checkpoint: Checkpoint): Promise<void> =>
    updateSeries(table, series.id, { [kind]: checkpoint });
  const clearCheckpoint = (): Promise<void> => updateSeries(table, series.id, { [kind]: undefined });
  const reached = series[kind]?.task === task ? series[kind] : undefined;
  // Another task's checkpoint says that its days are done, and this task is about to write over them.
  if (series[kind] && !reached) await clearCheckpoint();
  const earlier = reached?.official ?? 0;
  return {
    span: { from: reached?.next ?? span.from, to: span.to },
    async run(batches, take) {
      let official: number | undefined;
      for await (const days of batches) {
        // A daily run has one batch, and so saves no checkpoint.
        if (official !== undefined) await saveCheckpoint({ task, next: days[0].date, official });
        official = earlier + (await take(days));
      }
      return official ?? earlier;
    },
  };
}
