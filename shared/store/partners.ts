import { hashOf } from '../hash.ts';
import { PARTITIONS } from './format.ts';
import type { Key, Table } from './table.ts';

/** One API key. Only its hash is stored: a key is 256 random bits, so a fast hash is enough. */
export interface Partner {
  name: string;
  keyHash: string;
  createdAt: string;
  revokedAt?: string;
}

const keyOf = (keyHash: string): Key => ({ pk: PARTITIONS.partners, sk: keyHash });

export async function savePartner(table: Table, name: string, apiKey: string): Promise<void> {
  const partner: Partner = { name, keyHash: hashOf(apiKey), createdAt: new Date().toISOString() };
  await table.create(keyOf(partner.keyHash), partner);
}

/** The partner whose key this is, unless it has been revoked. */
export async function findPartner(table: Table, apiKey: string): Promise<Partner | undefined> {
  const partner = await table.get<Partner>(keyOf(hashOf(apiKey)));
  return partner?.revokedAt ? undefined : partner;
}
