import { readdirSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { csvOf } from '../../shared/simulation/file.ts';
import { spawnLocal } from '../local-process.ts';
import { simulated } from '../local-stack.ts';
import { ppsf, scratch } from '../run-cli.ts';
import { observationsOf, served } from '../served.ts';

test('a stack that is killed in the middle of a fit finishes it at the next start', async () => {
  const folder = scratch();
  const directory = folder.path('data');
  const [early, more] = [simulated('2021-01-04', '2021-02-12'), simulated('2021-02-01', '2021-12-31', { seed: 2 })];
  let local = spawnLocal(folder.write('early.csv', csvOf({ town: early })), '--data-dir', directory);
  onTestFinished(async () => {
    await local.stop();
    folder.remove();
  });
  const first = await local.serving;
  await ppsf('publish', '--local', directory);
  const official = await first.list('v1/msas/town/index');

  const dropping = ppsf('drop', folder.write('more.csv', csvOf({ town: more })), '--local', directory);
  await vi.waitUntil(async () => (await first.list('v1/msas/town/index?from=2021-02-16')).length > 0, 60_000);
  await local.stop('SIGKILL');
  expect((await dropping).code).toBe(1);
  expect(readdirSync(`${directory}/runs`)).toHaveLength(1);

  local = spawnLocal('--data-dir', directory);
  const { list } = await local.serving;
  expect(await served(list, 'town', '?view=latest')).toMatchObject(observationsOf('town', [...early, ...more]));
  expect(await list('v1/msas/town/index?to=2021-02-12')).toEqual(official);
  expect(official.at(-1).status).toBe('official');
});
