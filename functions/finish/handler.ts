import { z } from 'zod';
import { dropOf, objectCreatedSchema } from '../../shared/drops/arrival.ts';
import { caughtSchema, describeFailure, outcomeSchema, RunFailedError } from '../../shared/run-failure.ts';
import { updateDrop } from '../../shared/store/drops.ts';
import { lambda, logger } from '../lambda.ts';
import { table } from '../table.ts';

const eventSchema = z.object({
  input: objectCreatedSchema,
  state: z.object({ msas: z.array(outcomeSchema).default([]), caught: caughtSchema.optional() }),
});

export const handler = lambda(eventSchema, async ({ input, state }) => {
  const drop = dropOf(input);
  logger.appendKeys({ drop: drop.id });
  const error = await describeFailure(table, state.msas, [state.caught]);
  await updateDrop(table, drop, { run: error ? 'failed' : 'done', error });
  if (error) throw new RunFailedError(error);
  return { drop: drop.id, msas: state.msas };
});
