// The files that start a run: sending one, and opening the one that an event tells of.
import { randomBytes } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { basename } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { InputError } from '../support/errors.ts';
import type { Bucket, OpenObject } from './bucket.ts';
import type { Arrival } from './drops.ts';
import { PREFIXES } from './format.ts';

const OPTIONS_METADATA = 'ppsf-options';
/** S3 allows 2 KB of metadata. */
const MAX_OPTIONS_LENGTH = 1900;
export const BINARY = 'application/octet-stream';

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
export async function openArrival(bucket: Bucket, arrival: Arrival): Promise<OpenObject> {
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

/** The options that came with a sales file. */
export function optionsOf({ metadata }: OpenObject): unknown {
  try {
    return JSON.parse(decodeURIComponent(metadata[OPTIONS_METADATA] ?? '{}'));
  } catch (cause) {
    throw new InputError(`The metadata ${OPTIONS_METADATA} is not URL-encoded JSON`, { cause });
  }
}
