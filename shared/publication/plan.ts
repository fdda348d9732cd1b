import pMap from 'p-map';
import * as z from 'zod';
import { addDays, dayOf, isWorkday, today, earlierOf } from '../calendar/days.ts';
import { listSeries, selectMsas, updateSeries } from '../store/series.ts';
import { CONCURRENT } from '../store/store.ts';
import type { Table } from '../store/table.ts';
import { InputError } from '../support/errors.ts';

/** An operator's request, or the schedule's event. */
export const publicationRequestSchema = z.union([
  z.strictObject({
    action: z.literal('publish'),
    msas: z.array(z.string()).optional(),
    through: z.iso.date().optional(),
  }),
  z.object({ 'detail-type': z.literal('Scheduled Event'), time: z.iso.datetime() }),
]);

export type PublicationRequest = z.infer<typeof publicationRequestSchema>;

export interface PublicationPlan {
  /** Null when the schedule has fired on a holiday. */
  through: string | null;
  msas: { msa: string }[];
}

/** Chooses the MSAs and the last date. The MSAs that an operator asks for go live. */
export async function planPublication(
  table: Table,
  lagDays: number,
  request: PublicationRequest,
): Promise<PublicationPlan> {
  if ('time' in request) {
    const date = earlierOf(request.time.slice(0, 10), today());
    if (!isWorkday(dayOf(date))) return { through: null, msas: [] };
    const live = (await listSeries(table)).filter((series) => series.live);
    return { through: addDays(date, -lagDays), msas: live.map(({ id }) => ({ msa: id })) };
  }
  const limit = addDays(today(), -lagDays);
  const { through = limit } = request;
  if (through > limit) {
    throw new InputError(`Cannot publish through ${through}: with a lag of ${lagDays} days, the last date is ${limit}`);
  }
  const chosen = await selectMsas(table, request.msas);
  const paused = chosen.filter(({ live }) => !live);
  await pMap(paused, ({ id }) => updateSeries(table, id, { live: true }), CONCURRENT);
  return { through, msas: chosen.map(({ id }) => ({ msa: id })) };
}
