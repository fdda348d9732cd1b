import * as z from 'zod';

/** An operator's request, as the input of a run. */
export const amendmentSchema = z.discriminatedUnion('action', [
  z.object({ action: z.enum(['release', 'retract']), drop: z.string().min(1).max(100) }),
  z.object({
    action: z.literal('refit'),
    /** Unique to the request, so that a retried step adds no second entry. */
    run: z.string().min(1).max(100),
    msas: z.array(z.string()).optional(),
    span: z.object({ from: z.iso.date(), to: z.iso.date() }),
  }),
]);

export type Amendment = z.infer<typeof amendmentSchema>;
