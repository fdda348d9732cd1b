import * as z from 'zod';
import { actSchema } from '../store/log.ts';

/** Unique to the request, so that a retried step adds no second entry. It becomes part of a key. */
const run = z.string().regex(/^[\w-]{1,100}$/);

const act = actSchema.optional();

const rescreeningSchema = z.object({
  action: z.literal('rescreen'),
  run,
  act,
  source: z.string().optional(),
  /** Drops that arrive later are read with today's settings anyway. */
  before: z.iso.datetime(),
  force: z.boolean().optional(),
  dryRun: z.boolean().optional(),
  /** The last drop that an earlier invocation read. */
  after: z.string().optional(),
});

export type Rescreening = z.infer<typeof rescreeningSchema>;

/** An operator's request, as the input of a run. */
export const amendmentSchema = z.discriminatedUnion('action', [
  z.object({ action: z.enum(['release', 'retract']), drop: z.string().min(1).max(100), act }),
  z.object({
    action: z.literal('refit'),
    act,
    run,
    msas: z.array(z.string()).optional(),
    span: z.object({ from: z.iso.date(), to: z.iso.date() }),
  }),
  rescreeningSchema,
  /** Asks for the stack's settings, and changes nothing. */
  z.object({ action: z.literal('settings') }),
]);

export type Amendment = z.infer<typeof amendmentSchema>;
