import * as z from 'zod';
import { msaId } from './msa.ts';

export const ROLES = ['date', 'price', 'area', 'id', 'msa', 'zone', 'deed'] as const;
export type Role = (typeof ROLES)[number];

export const msaNameSchema = z.string().refine((name) => msaId(name), 'Expected an MSA name, of 1 to 100 characters');

const header = z.string().min(1, 'Expected a header').max(200);
/** Null says that the file has no such column, whatever its headers suggest. */
const optionalHeader = header.nullable().optional();
const joinedHeaders = z.union([header, z.array(header).min(1).max(10)]).nullable();

/** How to read a file. The same options come from the command line, a source profile and a drop's metadata. */
export const readOptionsSchema = z.strictObject({
  /** Names the MSA of a file with no MSA column. From a file that has one, takes only this MSA. */
  msa: msaNameSchema.optional(),
  /** The header of each role's column. The columns of a list are joined. */
  columns: z
    .strictObject({
      date: header.optional(),
      price: header.optional(),
      area: header.optional(),
      id: joinedHeaders.optional(),
      msa: optionalHeader,
      zone: optionalHeader,
      deed: joinedHeaders.optional(),
    })
    .optional(),
  areaUnit: z.enum(['sqft', 'm2']).optional(),
  dateOrder: z.enum(['mdy', 'dmy']).optional(),
  decimal: z.enum(['point', 'comma']).optional(),
  /** A row is kept only when, under each of these headers, it has one of the values. Case is ignored. */
  keep: z.record(header, z.array(z.string().max(200)).min(1)).optional(),
  /** The sheet of a workbook, or the file in a zip archive. */
  sheet: z.string().min(1).max(200).optional(),
});

export type ReadOptions = z.infer<typeof readOptionsSchema>;
