import pMap from 'p-map';
import * as z from 'zod';
import { getSeries } from '../store/series.ts';
import { CONCURRENT } from '../store/store.ts';
import type { Table } from '../store/table.ts';
import { PpsfError } from '../support/errors.ts';

/** Ends a run as failed, once all that could be done has been. */
export class RunFailedError extends PpsfError {
  override name = 'RunFailedError';
}

/** What a Catch leaves in a run's state. */
const caughtSchema = z.object({ Error: z.string(), Cause: z.string().optional() });
export const caughtByStepSchema = z.record(z.string(), caughtSchema).default({});

/** What each item of a Map ends with. `error` is only the error's name, to keep the run's state small. */
export const outcomeSchema = z.looseObject({ msa: z.string(), error: z.string().optional() });

export const publishedSchema = outcomeSchema.extend({
  official: z.int().optional(),
  passedOver: z.string().optional(),
  waitsFrom: z.string().optional(),
});

const MAX_MESSAGE_LENGTH = 4000;
const EXPLAINED_MSAS = 10;

/** The message of a caught error. A Lambda's comes wrapped in JSON. */
export function messageOfCaught({ Error: name, Cause: cause = '' }: z.infer<typeof caughtSchema>): string {
  try {
    return z.object({ errorMessage: z.string() }).parse(JSON.parse(cause)).errorMessage;
  } catch {
    return `${name} ${cause}`.trim();
  }
}

/** Says what went wrong in a run, naming each MSA that failed. Undefined when nothing did. */
export async function describeFailure(
  table: Table,
  outcomes: z.infer<typeof outcomeSchema>[],
  caught: z.infer<typeof caughtByStepSchema>,
): Promise<string | undefined> {
  const failed = outcomes.filter(({ error }) => error !== undefined);
  const explained = await pMap(
    failed.slice(0, EXPLAINED_MSAS),
    async ({ msa, error }) => `${msa} failed: ${(await getSeries(table, msa))?.failure?.message ?? String(error)}`,
    CONCURRENT,
  );
  const others = failed.slice(EXPLAINED_MSAS).map(({ msa }) => msa);
  const lines = [
    // The index does not depend on the indicators, whose failure is recorded with their list.
    ...Object.entries(caught).flatMap(([step, error]) => (step === 'Indicators' ? [] : messageOfCaught(error))),
    ...explained,
    ...(others.length > 0 ? [`${others.length} more failed: ${others.join(', ')}`] : []),
  ];
  return lines.length > 0 ? lines.join('\n').slice(0, MAX_MESSAGE_LENGTH) : undefined;
}
