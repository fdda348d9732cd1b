import { createHash, randomBytes } from 'node:crypto';
import { createReadStream, createWriteStream } from 'node:fs';
import { basename } from 'node:path';
import type { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { DamagedStoreError, InputError } from '../errors.ts';
import type { Bucket, OpenObject } from './bucket.ts';
import type { Arrival } from './drops.ts';
import { PREFIXES } from './format.ts';

const OPTIONS_METADATA = 'ppsf-options';
/** S3 allows 2 KB of metadata. */
const MAX_OPTIONS_LENGTH = 1900;
const BINARY = 'application/octet-stream';

/** A key that no other file has, and that holds no character which an event might encode. */
function freshKey(prefix: string, path: string): string {
  const name = basename(path).replace(/[^\w.-]+/g, '_');
  return `${prefix}${randomBytes(8).toString('hex')}-${name.slice(-100)}`;
}

/** Uploads a variable list. Returns its key. */
export async function uploadList(bucket: Bucket, path: string): Promise<string> {
  const key = freshKey(PREFIXES.variables, path);
  await bucket.upload(key, createReadStream(path), BINARY);
  return key;
}

/** Uploads a sales file, with its options as metadata. Returns its key. */
export async function uploadDrop(bucket: Bucket, path: string, options: object): Promise<string> {
  const key = freshKey(PREFIXES.drops, path);
  const metadata = { [OPTIONS_METADATA]: encodeURIComponent(JSON.stringify(options)) };
  if (metadata[OPTIONS_METADATA].length > MAX_OPTIONS_LENGTH) {
    throw new InputError('These options are too long to send with a file. Put them in a source profile.');
  }
  await bucket.upload(key, createReadStream(path), BINARY, metadata);
  return key;
}

/** AWS does not say whether an event's key is form-encoded. The version settles it, since only one key has it. */
async function openArrival(bucket: Bucket, arrival: Arrival): Promise<OpenObject> {
  const decoded = new URLSearchParams(`key=${arrival.key.replaceAll('&', '%26')}`).get('key') ?? arrival.key;
  for (const key of new Set([arrival.key, decoded])) {
    const object = await bucket.openVersion({ ...arrival, key });
    if (object) return object;
  }
  throw new InputError(`${arrival.key} was overwritten or deleted before it was read. Send it again under a new key.`);
}

/** The whole of a small file. */
export async function readArrival(bucket: Bucket, arrival: Arrival): Promise<Buffer> {
  return buffer((await openArrival(bucket, arrival)).body);
}

function parseOptions(metadata: string): unknown {
  try {
    return JSON.parse(decodeURIComponent(metadata));
  } catch (cause) {
    throw new InputError(`The metadata ${OPTIONS_METADATA} is not URL-encoded JSON`, { cause });
  }
}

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
  return { file, options: parseOptions(object.metadata[OPTIONS_METADATA] ?? '{}') };
}

const reportKey = (drop: string): string => `${PREFIXES.reports}${drop}/rejected.csv`;

export const uploadReport = (bucket: Bucket, drop: string, path: string): Promise<void> =>
  bucket.upload(reportKey(drop), createReadStream(path), 'text/csv; charset=utf-8');

export async function openReport(bucket: Bucket, drop: string): Promise<Readable> {
  const report = await bucket.openVersion({ key: reportKey(drop) });
  if (!report) throw new InputError(`Drop ${drop} has no report, because its rows have not been read`);
  return report.body;
}
