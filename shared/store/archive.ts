// Every dropped file, under its hash.
import { createHash } from 'node:crypto';
import { createReadStream, createWriteStream } from 'node:fs';
import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { DamagedStoreError } from '../support/errors.ts';
import { Bucket } from './bucket.ts';
import type { Arrival } from './drops.ts';
import { PREFIXES } from './format.ts';
import { BINARY, openArrival, optionsOf } from './uploads.ts';

async function hashStream(stream: Readable): Promise<string> {
  const hash = createHash('sha256');
  await pipeline(stream, hash);
  return hash.digest('hex');
}

export async function checkArchivedFile(bucket: Bucket, file: string): Promise<void> {
  const key = PREFIXES.archive + file;
  if ((await hashStream(await bucket.open(key))) !== file) {
    throw new DamagedStoreError(`The file ${key} has been altered: its hash differs`);
  }
}

/** Saves a dropped file at `path` and in the archive. Returns its hash, and the options that came with it. */
export async function archiveDrop(
  bucket: Bucket,
  arrival: Arrival,
  path: string,
): Promise<{ file: string; options: unknown }> {
  const object = await openArrival(bucket, arrival);
  await pipeline(object.body, createWriteStream(path));
  const file = await hashStream(createReadStream(path));
  await bucket.upload(PREFIXES.archive + file, createReadStream(path), BINARY);
  return { file, options: optionsOf(object) };
}
