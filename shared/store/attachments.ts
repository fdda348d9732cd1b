import { DamagedStoreError } from '../support/errors.ts';
import { hashOf } from '../support/hash.ts';
import { PARTITIONS, toJson } from './format.ts';
import type { Table } from './table.ts';
import type { Attachment, Vintage } from './vintage-types.ts';

/** Stores an attachment under its hash, and returns that. */
export async function writeAttachment(table: Table, series: string, attachment: Attachment): Promise<string> {
  const json = toJson(attachment);
  const hash = hashOf(json);
  await table.create({ pk: PARTITIONS.attachments + series, sk: hash }, { json });
  return hash;
}

export async function readAttachment(table: Table, series: string, { attachment: hash }: Vintage): Promise<Attachment> {
  if (hash === undefined) return {};
  const stored = await table.get<{ json: string }>({ pk: PARTITIONS.attachments + series, sk: hash });
  if (!stored || hashOf(stored.json) !== hash) {
    throw new DamagedStoreError(`The attachment ${hash} of ${series} is missing or has been altered`);
  }
  return JSON.parse(stored.json) as Attachment;
}
