import { existsSync } from 'node:fs';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { spawnLocal } from '../local-process.ts';
import { fetchAll } from '../local-stack.ts';
import { ppsf, scratch } from '../run-cli.ts';

const folder = scratch();
afterAll(folder.remove);

function start(...args: string[]) {
  const local = spawnLocal(...args);
  onTestFinished(async () => {
    await local.stop();
  });
  return local;
}

test('with no file it serves simulated MSAs, stops cleanly, and has them after a restart', async () => {
  const directory = folder.path('demo');
  const first = start('--data-dir', directory);
  const { list, url, apiKey } = await first.serving;
  const msas = await list('v1/msas');
  const rows = await fetchAll(url, apiKey);
  expect(first.output.stderr).toContain('SIMULATED');
  expect(msas.length).toBeGreaterThanOrEqual(3);
  for (const { name } of msas) expect(name).toMatch(/^Simulated /);
  expect(rows.length).toBeGreaterThan(300);

  const rival = start('--data-dir', directory);
  expect(await rival.exited).toBe(1);
  expect(rival.output.stderr).toContain(`is using ${directory}`);
  expect(await first.stop()).toBe(0);

  const second = start('--data-dir', directory);
  const again = await second.serving;
  expect(second.output.stderr).not.toContain('No file was given');
  expect(await fetchAll(again.url, apiKey)).toEqual(rows);
});

test('when its only file has no usable sale it fails', async () => {
  const local = start(folder.write('empty.csv', 'msa,date,price,sqft\na,2021-01-04,0,900\n'));
  expect(await local.exited).toBe(1);
  expect(local.output.stderr).toContain('has no usable sale');
  expect(local.output.stdout).toBe('');
});

test('a command says when no stack is running on its folder', async () => {
  const { code, stderr } = await ppsf('drop', folder.write('a.csv', ''), '--local', folder.path('nowhere'));
  expect([code, stderr]).toEqual([1, expect.stringContaining('No local stack is running')]);
  expect(existsSync(folder.path('nowhere'))).toBe(false);
});

test.each([[['drop', 'a.csv']], [['drop', 'a.csv', '--local', 'a', '--stack', 'b']], [['local', '--port', 'x']]])(
  'ppsf %j is wrong usage',
  async (args) => {
    expect((await ppsf(...args)).code).toBe(2);
  },
);
