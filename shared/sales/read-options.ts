import { z } from 'zod';
import { msaId } from './msa.ts';

export const msaNameSchema = z.string().refine((name) => msaId(name), 'Expected an MSA name, of 1 to 100 characters');

/** How to read a file. The same options come from the command line, a source profile and a drop's metadata. */
export const readOptionsSchema = z.strictObject({
  /** Names the MSA of a file with no MSA column. From a file that has one, takes only this MSA. */
  msa: msaNameSchema.optional(),
});

export type ReadOptions = z.infer<typeof readOptionsSchema>;
