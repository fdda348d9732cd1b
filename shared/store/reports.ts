// A drop's rejected rows.
import { createReadStream } from 'node:fs';
import type { Readable } from 'node:stream';
import { InputError } from '../support/errors.ts';
import { Bucket } from './bucket.ts';
import { PREFIXES } from './format.ts';

const reportKey = (drop: string): string => `${PREFIXES.reports}${drop}/rejected.csv`;

export const uploadReport = (bucket: Bucket, drop: string, path: string): Promise<void> =>
  bucket.upload(reportKey(drop), createReadStream(path), 'text/csv; charset=utf-8');

export async function openReport(bucket: Bucket, drop: string): Promise<Readable> {
  const report = await bucket.openVersion({ key: reportKey(drop) });
  if (!report) throw new InputError(`Drop ${drop} has no report, because its rows have not been read`);
  return report.body;
}
