import { hashOf } from '../support/hash.ts';
import { PARTITIONS } from './format.ts';
import type { Key, Table } from './table.ts';

/** One API key. Only its hash is stored: a key is 256 random bits, so a fast hash is enough. */
export interface Partner {
  name: string;
  keyHash: string;
  createdAt: string;
  revokedAt?: string;
  throttled?: boolean;
  /** API Gateway's id for the key in its usage plan. */
  gatewayKeyId?: string;
}

const keyOf = (keyHash: string): Key => ({ pk: PARTITIONS.partners, sk: keyHash });

export async function savePartner(table: Table, partner: Omit<Partner, 'createdAt' | 'revokedAt'>): Promise<void> {
  await table.update<Partner>(keyOf(partner.keyHash), {
    set: partner,
    initial: { createdAt: new Date().toISOString() },
  });
}

/** The partner whose key this is, unless it has been revoked. */
export async function findPartner(table: Table, apiKey: string): Promise<Partner | undefined> {
  const partner = await table.get<Partner>(keyOf(hashOf(apiKey)));
  return partner?.revokedAt ? undefined : partner;
}

/** Every key that was ever made, oldest first. */
export async function listPartners(table: Table): Promise<Partner[]> {
  const partners = await table.list<Partner>(PARTITIONS.partners);
  return partners.sort((a, b) => Date.parse(a.createdAt) - Date.parse(b.createdAt));
}

export async function markRevoked(table: Table, { keyHash }: Partner): Promise<void> {
  await table.update<Partner>(keyOf(keyHash), { initial: { revokedAt: new Date().toISOString() } });
}
