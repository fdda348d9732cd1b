import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { checkUnpackedSize } from '../limits.ts';
import { unpackingError, type Source } from './source.ts';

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
