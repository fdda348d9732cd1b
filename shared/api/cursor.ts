// A cursor names the last row that was passed, so rows that are added or removed meanwhile shift nothing. It has a
// check, which ties it to its query and shows any alteration. It needs no secret: the routes take from it only a place
// within what the query itself asks for, so one that is made by hand can do no more than skip rows.
import * as z from 'zod';
import { hashOf } from '../support/hash.ts';
import { badParameter, type Refusal } from './problem.ts';
import { A_CURSOR } from './query.ts';

const positionSchema = z.strictObject({
  /** An MSA's id, or whatever else a list is ordered by. */
  key: z.string(),
  date: z.iso.date().regex(/^[12]/).optional(),
  /** When a sync's first page was read. */
  began: z.iso.datetime().optional(),
});

export type Position = z.infer<typeof positionSchema>;

export const badCursor = (): Refusal => badParameter('cursor', 'is not one that this query gave', A_CURSOR);

const sealed = (content: string, scope: string): string => `${content}.${hashOf(`${scope}\n${content}`).slice(0, 20)}`;

/** `scope` says which rows the query asks for. */
export const writeCursor = (position: Position, scope: string): string =>
  sealed(Buffer.from(JSON.stringify(position)).toString('base64url'), scope);

export function readCursor(cursor: string, scope: string): Position {
  const [content] = cursor.split('.');
  if (cursor !== sealed(content, scope)) throw badCursor();
  try {
    return positionSchema.parse(JSON.parse(Buffer.from(content, 'base64url').toString()));
  } catch {
    throw badCursor();
  }
}
