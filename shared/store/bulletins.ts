import { createReadStream } from 'node:fs';
import type { Bucket } from './bucket.ts';
import { PREFIXES } from './format.ts';

const CONTENT_TYPES = { csv: 'text/csv; charset=utf-8', json: 'application/json' };

/** Uploads one form of a bulletin, and returns its key. The time is in the key, so no bulletin overwrites another. */
export async function uploadBulletin(
  bucket: Bucket,
  { publishedAt, run }: { publishedAt: string; run: string },
  form: keyof typeof CONTENT_TYPES,
  path: string,
): Promise<string> {
  const [date, time] = publishedAt.split('T');
  const key = `${PREFIXES.bulletins}${date}/${time.replace(/\D/g, '')}-${run.replace(/\W/g, '').slice(0, 8)}.${form}`;
  await bucket.upload(key, createReadStream(path), CONTENT_TYPES[form]);
  return key;
}
