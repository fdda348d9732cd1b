// What a person may want to know of a drop: its rejected rows, and what it changes.
import { createReadStream } from 'node:fs';
import type { Readable } from 'node:stream';
import { InputError } from '../support/errors.ts';
import type { Bucket, Objects } from './bucket.ts';
import { FIRST_FORMAT, PREFIXES, toJson } from './format.ts';
import type { Changes } from './ledger.ts';

/** Files that were sent together have a report each. `place` counts them from 0. */
const rejectedKey = (drop: string, place: number): string =>
  `${PREFIXES.reports}${drop}/rejected${place > 0 ? `-${place + 1}` : ''}.csv`;

export const uploadRejected = (bucket: Bucket, drop: string, place: number, path: string): Promise<void> =>
  bucket.upload(rejectedKey(drop, place), createReadStream(path), 'text/csv; charset=utf-8');

export async function openRejected(bucket: Bucket, drop: string, place: number): Promise<Readable> {
  const report = await bucket.openVersion({ key: rejectedKey(drop, place) });
  if (!report) throw new InputError(`Drop ${drop} has no report, because its rows have not been read`);
  return report.body;
}

/** One MSA's part of a change set. */
export interface MsaChanges extends Changes {
  msa: string;
  /** What the operator should know, though it holds nothing up. */
  warnings: string[];
}

/** `name` is a drop's id, or `retractionOf` one, or the run of a screening. */
const changesKey = (name: string): string => `${PREFIXES.reports}${name}/changes.json`;
export const retractionOf = (drop: string): string => `${drop}/retraction`;

export const writeChangeSet = (objects: Objects, name: string, msas: MsaChanges[]): Promise<void> =>
  objects.put(changesKey(name), toJson({ format: FIRST_FORMAT, msas }), 'application/json');

/** Empty for a drop that was never judged by its changes. */
export async function readChangeSet(objects: Objects, name: string): Promise<MsaChanges[]> {
  const bytes = await objects.find(changesKey(name));
  return bytes ? (JSON.parse(String(bytes)) as { msas: MsaChanges[] }).msas : [];
}
