import type { Objects } from './bucket.ts';

/** Reads as `bucket` does, and keeps what is written in memory. It lets a dry run do all that a real one does. */
export function withoutWriting(bucket: Objects): Objects {
  const written = new Map<string, Buffer>();
  const put: Objects['put'] = (key, body) => {
    written.set(key, Buffer.from(body));
    return Promise.resolve();
  };
  return {
    put,
    create: put,
    find: async (key) => written.get(key) ?? bucket.find(key),
    read: async (key) => written.get(key) ?? bucket.read(key),
  };
}
