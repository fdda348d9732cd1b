// Tries `cdk deploy` against moto (`pip install 'moto[server]'`) on loopback: deploys, changes a setting, deploys again.
// It shows that assets publish and references resolve. Moto runs no Lambda, and checks no policy.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { offlineEnvironment } from '../infra/local/environment.ts';
import { listen } from '../infra/local/http.ts';
import { type Outputs, outputsSchema } from '../infra/outputs.ts';
import { Bucket } from '../shared/store/bucket.ts';
import { Table } from '../shared/store/table.ts';
import { cdk } from './offline-cdk.ts';

const probe = await listen(0, () => Promise.reject(new Error('This server only finds a free port')));
await probe.close();
const endpoint = probe.url;
process.env = offlineEnvironment(endpoint);
const directory = mkdtempSync(join(tmpdir(), 'ppsf-deploy-'));

function deploy(...args: string[]): Pick<Outputs, 'TableName' | 'BucketName'> {
  const file = join(directory, 'outputs.json');
  cdk(endpoint, 'deploy', '--method=direct', '--require-approval=never', '--outputs-file', file, ...args);
  // Moto makes no usage plans, so their outputs are missing.
  return outputsSchema
    .pick({ TableName: true, BucketName: true })
    .parse(Object.values(JSON.parse(readFileSync(file, 'utf8')) as object)[0]);
}

async function untilServing(): Promise<void> {
  for (let tries = 0; tries < 120; tries++) {
    if (await fetch(`${endpoint}/moto-api/`).catch(() => undefined)) return;
    await sleep(500);
  }
  throw new Error('moto_server did not start within a minute');
}

const moto = spawn('moto_server', ['-H', '127.0.0.1', '-p', new URL(endpoint).port], { stdio: 'ignore' });
try {
  await once(moto, 'spawn');
  await untilServing();
  cdk(endpoint, 'bootstrap');
  const first = deploy();
  const key = { pk: 'trial', sk: 'trial' };
  await new Table(first.TableName).create(key, { kept: true });
  await new Bucket(first.BucketName).create('trial', 'kept', 'text/plain');

  // Moto forgets a parameter that took its default, and so cannot be asked for its previous value.
  const second = deploy('--no-previous-parameters', '--context', `ppsf=${JSON.stringify({ lagDays: 70 })}`);
  assert.deepEqual([second.TableName, second.BucketName], [first.TableName, first.BucketName]);
  assert.deepEqual(await new Table(second.TableName).get(key), { kept: true });
  assert.equal(String(await new Bucket(second.BucketName).read('trial')), 'kept');
  console.log('Deployed twice. The table and the bucket kept their names and their data.');
} finally {
  moto.kill();
  rmSync(directory, { recursive: true, force: true });
}
