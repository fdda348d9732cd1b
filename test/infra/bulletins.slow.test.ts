import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { addAnnouncement, listAnnouncements } from '../../shared/store/announcements.ts';
import { simulated } from '../local-stack.ts';
import { startFaultyStack } from './faults.ts';

const TIMEOUT_MS = 10_000;

test('values that one invocation has no time for go in further bulletins, each once', async () => {
  const stack = await startFaultyStack({ method: { minWindowSales: 5 } }, { timeoutsMs: { bulletin: TIMEOUT_MS } });
  onTestFinished(() => stack.remove());
  const sales = simulated('2021-03-01', '2021-03-05');
  // In a key, `east-bay` and `eastern` both sort after `east`.
  const msas = ['east', 'east-bay', 'eastern'];
  await stack.drop(Object.fromEntries(msas.map((msa) => [msa, sales])));
  // Another run's note is not removed, and must not be come back to for ever.
  const running = {
    run: 'another',
    series: 'east',
    from: '2021-03-01',
    to: '2021-03-05',
    at: new Date().toISOString(),
  };
  await addAnnouncement(stack.table, running);

  stack.faults.intercept = async (call, proceed) => {
    if (call.caller === 'bulletin' && call.body.includes('value#east"')) await sleep(TIMEOUT_MS / 2);
    return proceed();
  };
  expect((await stack.publish()).at(-1)).toContain('The last of 2 bulletins is bulletins/');

  const events = readFileSync(`${stack.dataDirectory}/events.jsonl`, 'utf8').trim().split('\n');
  const details = events.map((line) => JSON.parse(line).detail);
  const bulletins = await Promise.all(
    details.map(async ({ json }) => JSON.parse(String(await stack.bucket.read(json)))),
  );
  expect(details).toMatchObject([
    { part: 1, more: true, values: 5 },
    { part: 2, more: false, values: 10 },
  ]);
  expect(bulletins).toMatchObject([
    { part: 1, more: true, data: await stack.list('v1/index?msa=east') },
    { part: 2, more: false, data: await stack.list('v1/index?msa=east-bay,eastern') },
  ]);
  expect(await listAnnouncements(stack.table)).toEqual([running]);
});
