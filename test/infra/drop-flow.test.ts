import { Readable } from 'node:stream';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { csvOf } from '../../shared/simulation/file.ts';
import { queryDrops } from '../../shared/store/drops.ts';
import { simulated, startStack, type TestStack } from '../local-stack.ts';
import { observationsOf, served } from '../served.ts';

let stack: TestStack;
beforeAll(async () => {
  stack = await startStack();
});
afterAll(() => stack.remove());

const sales = simulated('2021-01-04', '2021-03-31');

test('a file of two MSAs gives each the figures of the method', async () => {
  const other = simulated('2021-02-01', '2021-03-31', { seed: 2, level: 400 });
  await stack.drop({ 'North Bay': sales, south: other });
  expect(await served(stack.list, 'north-bay')).toMatchObject(observationsOf('north-bay', sales));
  expect(await served(stack.list, 'south')).toMatchObject(observationsOf('south', other));
  expect(await stack.list('v1/msas')).toMatchObject([{ msa: 'north-bay', name: 'North Bay' }, { msa: 'south' }]);
});

test('history that arrives last corrects every later day, its flags included', async () => {
  const [early, late] = [simulated('2019-01-02', '2019-01-31'), sales];
  await stack.drop({ backwards: late });
  await stack.drop({ backwards: early });
  const expected = observationsOf('backwards', [...early, ...late]);
  expect(expected.at(-1)!.flags).not.toContain('short-history');
  expect(await served(stack.list, 'backwards')).toMatchObject(expected);
});

test("anyone's upload under drops/ starts a run, whatever its key holds", async () => {
  await stack.bucket.upload('drops/a b+c%20 é.csv', csvOf({ keys: sales }), 'text/csv');
  await stack.bucket.upload('elsewhere/sales.csv', csvOf({ elsewhere: sales }), 'text/csv');
  await stack.executions.idle();
  expect(await stack.list('v1/msas/keys/index')).toHaveLength(observationsOf('keys', sales).length);
  expect((await stack.get('v1/msas/elsewhere/index')).status).toBe(404);
});

test('a file too large for one request is uploaded in parts and read whole', async () => {
  const lines = csvOf({ large: sales }).trimEnd().split('\n');
  const padded = lines.map((line, row) => `${line},${row === 0 ? 'note' : 'x'.repeat(17_000)}\n`);
  await stack.bucket.upload('drops/large.csv', Readable.from(padded), 'text/csv');
  await stack.executions.idle();
  const large = (await Array.fromAsync(queryDrops(stack.table))).find(({ arrival }) => arrival.key.includes('large'));
  expect(large).toMatchObject({ run: 'done', reading: { accepted: sales.length } });
  expect(large!.arrival.size).toBeGreaterThan(11 * 2 ** 20);
});

test('a bad row is named by file, line and cause, and the good rows count', async () => {
  const path = stack.folder.write(
    'mixed.csv',
    csvOf({ mixed: sales }).replace('\n', '\nmixed,2021-01-04,free,900,,\n'),
  );
  const { code, stderr, stdout } = await stack.ppsf('drop', path);
  expect(stderr).toMatch(new RegExp(`${path}:2: .*price.*free`));
  expect(stdout).toContain(`${sales.length} sales in mixed`);
  expect(code).toBe(0);
  expect(await served(stack.list, 'mixed')).toMatchObject(observationsOf('mixed', sales));
});

test('a file with no usable sale fails and stores no values', async () => {
  const path = stack.folder.write('gifts.csv', 'msa,date,price,sqft\ngifts,2021-01-04,0,900\n');
  const { code, stderr } = await stack.ppsf('drop', path);
  expect(stderr).toContain(`${path} has no usable sale`);
  expect(code).toBe(1);
  expect((await stack.get('v1/msas/gifts/index')).status).toBe(404);
});

test.each(['v1/msas', 'v1/msas/south/index', 'v1/msas/south/parameters'])('%s needs a right key', async (path) => {
  expect((await fetch(stack.url(path))).status).toBe(401);
  expect((await stack.get(path, { 'x-api-key': 'ppsf_wrong' })).status).toBe(403);
});

test('the AWS endpoint does not answer a web page', async () => {
  const signed = { authorization: 'AWS4-HMAC-SHA256 Credential=local/20210101/us-east-1/s3/aws4_request' };
  const statusOf = async (headers: Record<string, string>) => (await fetch(stack.address.endpoint, { headers })).status;
  expect(await statusOf(signed)).toBe(200);
  expect(await statusOf({ ...signed, origin: 'https://example.com' })).toBe(403);
  expect(await statusOf({})).toBe(403);
});
