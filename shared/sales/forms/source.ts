import { createReadStream } from 'node:fs';
import { InputError, messageOf } from '../../support/errors.ts';
import type { Limited, Limits } from '../limits.ts';
import { clip } from '../quote.ts';

/** Bytes that can be read any number of times. */
export interface Source extends Limited {
  bytes: () => AsyncIterable<Buffer>;
}

export const fileSource = (path: string, name: string, limits: Limits): Source => ({
  name,
  limits,
  bytes: () => createReadStream(path),
});

/** The first `length` bytes at least, or all there are. */
export async function headOf(source: Source, length: number): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of source.bytes()) {
    chunks.push(chunk);
    size += chunk.length;
    if (size >= length) break;
  }
  return Buffer.concat(chunks);
}

/** A fault of the machine may pass, so it stays as it is. Any other error in unpacking is the file's. */
export function unpackingError(name: string, kind: string, cause: unknown): Error {
  if (cause instanceof InputError || (cause instanceof Error && 'syscall' in cause)) return cause;
  return new InputError(`${name}: the ${kind} is damaged or cut short (${clip(messageOf(cause), 100)})`, { cause });
}
