import { hashOf } from '../hash.ts';
import { toJson } from '../store/format.ts';
import { updateSeries, type Checkpoint, type Series } from '../store/series.ts';
import { Table } from '../store/table.ts';
import type { Span } from './calendar.ts';
import type { CompositeDay } from './composite-days.ts';

/** One pass over a composite's days, or what is left of it. */
export interface Pass {
  span: Span;
  /** Gives each batch to `take`, which returns how many values this try has made official. Returns all tries' count. */
  run: (batches: AsyncIterable<CompositeDay[]>, take: (days: CompositeDay[]) => Promise<number>) => Promise<number>;
}

/**
 * Decades of hundreds of members take longer than a Lambda lives. So a pass notes each batch that it reaches, and
 * another try at the same task starts there. `inputs` is all that decides the result, beside the span.
 */
export async function beginPass(
  table: Table,
  series: Series,
  kind: 'computing' | 'settling',
  span: Span,
  inputs: unknown,
): Promise<Pass> {
  const task = hashOf(toJson([span, inputs]));
  const note = (checkpoint?: Checkpoint): Promise<void> => updateSeries(table, series.id, { [kind]: checkpoint });
  const reached = series[kind]?.task === task ? series[kind] : undefined;
  // This pass may write over the days that another task's note vouches for.
  if (series[kind] && !reached) await note();
  const earlier = reached?.official ?? 0;
  return {
    span: { from: reached?.next ?? span.from, to: span.to },
    async run(batches, take) {
      let official: number | undefined;
      for await (const days of batches) {
        // A daily run has one batch, and so writes no note.
        if (official !== undefined) await note({ task, next: days[0].date, official });
        official = earlier + (await take(days));
      }
      return official ?? earlier;
    },
  };
}
