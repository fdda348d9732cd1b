import { z } from 'zod';

/** An operator's request, as the input of a run. */
export const amendmentSchema = z.object({ action: z.enum(['release', 'retract']), drop: z.string().min(1).max(100) });

export type Amendment = z.infer<typeof amendmentSchema>;
