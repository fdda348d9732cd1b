// A key lives in two places: the table, which the authorizer reads, and a usage plan, which throttles it. Both hold its
// hash alone. The table is written last when a key is made and first when it is revoked, so a fault admits nobody.
import {
  APIGatewayClient,
  CreateApiKeyCommand,
  CreateUsagePlanKeyCommand,
  DeleteApiKeyCommand,
  NotFoundException,
} from '@aws-sdk/client-api-gateway';
import { randomBytes } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { findPartner, markRevoked, savePartner, type Partner } from '../../shared/store/partners.ts';
import { hashOf } from '../../shared/support/hash.ts';
import type { Target } from './target.ts';

export const newKey = (): string => `ppsf_${randomBytes(32).toString('hex')}`;

async function deleteGatewayKey({ clientConfig }: Target, id: string | undefined): Promise<void> {
  try {
    if (id) await new APIGatewayClient(clientConfig).send(new DeleteApiKeyCommand({ apiKey: id }));
  } catch (error) {
    if (!(error instanceof NotFoundException)) throw error;
  }
}

/** Makes a key work, unless it does already. */
export async function registerKey(
  target: Target,
  apiKey: string,
  { name, throttled }: { name: string; throttled: boolean },
): Promise<void> {
  const { table, outputs } = target;
  if ((await findPartner(table, apiKey))?.gatewayKeyId) return;
  const gateway = new APIGatewayClient(target.clientConfig);
  const keyHash = hashOf(apiKey);
  const { id } = await gateway.send(new CreateApiKeyCommand({ name: `ppsf ${name}`, value: keyHash, enabled: true }));
  try {
    const usagePlanId = throttled ? outputs.PartnerPlanId : outputs.UnthrottledPlanId;
    await gateway.send(new CreateUsagePlanKeyCommand({ usagePlanId, keyId: id, keyType: 'API_KEY' }));
    await savePartner(table, { name, keyHash, throttled, gatewayKeyId: id });
  } catch (error) {
    // The first error is the one to report, and what is left behind opens nothing.
    await deleteGatewayKey(target, id).catch(() => undefined);
    throw error;
  }
}

/** May be repeated, to finish what a fault cut short. */
export async function revokeKey(target: Target, partner: Partner): Promise<void> {
  await markRevoked(target.table, partner);
  await deleteGatewayKey(target, partner.gatewayKeyId);
}

/** The key that `ppsf local` prints. It stays the same across restarts, unless it is revoked. */
export async function localApiKey(target: Target, directory: string): Promise<string> {
  const path = join(directory, 'api-key');
  const kept = existsSync(path) ? readFileSync(path, 'utf8').trim() : undefined;
  const apiKey = kept && (await findPartner(target.table, kept)) ? kept : newKey();
  await registerKey(target, apiKey, { name: 'local', throttled: false });
  writeFileSync(path, apiKey, { mode: 0o600 });
  return apiKey;
}
