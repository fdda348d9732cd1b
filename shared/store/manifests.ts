import type { ReadingSummary } from '../sales/reading.ts';
import { Bucket } from './bucket.ts';
import { checkFormat, FORMAT, PREFIXES, toJson } from './format.ts';
import type { DropEvent } from './ledger.ts';
import type { Part } from './sales.ts';

/** What a drop brings to each MSA. */
export interface Manifest extends Omit<DropEvent, 'kind' | 'parts'> {
  reading: ReadingSummary;
  markets: { msa: string; name: string; parts: Part[] }[];
}

const manifestKey = (drop: string): string => `${PREFIXES.manifests}${drop}.json`;

/** The first manifest written for a drop stands. */
export async function writeManifest(bucket: Bucket, manifest: Manifest): Promise<void> {
  await bucket.create(manifestKey(manifest.drop), toJson({ format: FORMAT, ...manifest }), 'application/json');
}

export async function readManifest(bucket: Bucket, drop: string): Promise<Manifest> {
  const { format, ...manifest } = JSON.parse(String(await bucket.read(manifestKey(drop)))) as Manifest & {
    format: number;
  };
  checkFormat(format, `The manifest of drop ${drop}`);
  return manifest;
}
