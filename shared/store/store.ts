import type { Bucket } from './bucket.ts';
import type { Table } from './table.ts';

export interface Store {
  table: Table;
  bucket: Bucket;
}

/** Requests in flight for one caller. Well under the SDK's 50 sockets, and a partition's 1,000 writes a second. */
export const CONCURRENT = { concurrency: 8 };
