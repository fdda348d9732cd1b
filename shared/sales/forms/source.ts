import { createReadStream } from 'node:fs';
import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { InputError, messageOf } from '../../errors.ts';
import { clip } from '../cell.ts';
import { formatBytes, formatCount, type Limits } from '../limits.ts';

/** Bytes that can be read any number of times. */
export interface Source {
  /** What messages call it. */
  name: string;
  limits: Limits;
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

export function checkUnpackedSize({ name, limits }: Source, packed: number, unpacked: number): void {
  if (unpacked > limits.unpackedBytes) {
    throw new InputError(`${name} unpacks to over the limit of ${formatBytes(limits.unpackedBytes)}. Split it.`);
  }
  if (unpacked > limits.anyRatioBytes && unpacked > packed * limits.unpackedRatio) {
    throw new InputError(`${name} unpacks to over the limit of ${limits.unpackedRatio} times its size`);
  }
}

export function rowTooLong({ name, limits }: Source, line: number): InputError {
  return new InputError(`${name}:${line}: a row is over the limit of ${formatCount(limits.rowCharacters)} characters`);
}

export function tooManyColumns({ name, limits }: Source, line: number): InputError {
  return new InputError(`${name}:${line}: a row is over the limit of ${formatCount(limits.columns)} columns`);
}

export function tooManyRows({ name, limits }: Pick<Source, 'name' | 'limits'>): InputError {
  return new InputError(`${name} is over the limit of ${formatCount(limits.rows)} rows. Split it.`);
}

export function gunzipped(source: Source): Source {
  async function* bytes(): AsyncGenerator<Buffer> {
    const gunzip = createGunzip({ chunkSize: 1 << 16 });
    // An error reaches the loop below through the stream, so the callback has nothing to do.
    const chunks: AsyncIterable<Buffer> = pipeline(source.bytes(), gunzip, () => undefined);
    let size = 0;
    try {
      for await (const chunk of chunks) {
        size += chunk.length;
        checkUnpackedSize(source, gunzip.bytesWritten, size);
        yield chunk;
      }
    } catch (cause) {
      throw unpackingError(source.name, 'gzip data', cause);
    }
  }
  return { ...source, bytes };
}
