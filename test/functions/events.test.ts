import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { packagePath } from '../../infra/package.ts';
import { csvOf, simulated, startStack, type TestStack } from '../local-stack.ts';

const file = csvOf({ sample: simulated('2021-01-04', '2021-03-31') });

/** In the order in which the flows run them. */
const ANSWERS: [string, object][] = [
  ['ingest', { msas: [{ msa: 'sample' }] }],
  ['fit', { msa: 'sample', fitted: 61 }],
  ['finish', { drop: expect.stringMatching(/^20210401-060000-/) }],
  ['authorizer', { principalId: 'tests' }],
  ['api', { statusCode: 200, body: expect.stringContaining('"index28"') }],
];

let stack: TestStack;
beforeAll(async () => {
  stack = await startStack({}, { route: () => undefined });
  await stack.bucket.upload('drops/sample.csv', file, 'text/csv');
});
afterAll(() => stack.remove());

test('every Lambda has a sample event, and is run below', () => {
  const names = stack.lambdas.map(({ name }) => name).sort();
  expect(readdirSync(packagePath('events'))).toEqual(names.map((name) => `${name}.json`));
  expect(ANSWERS.map(([name]) => name).sort()).toEqual(names);
});

test.each(ANSWERS)('the %s bundle loads and answers its sample event', async (name, answer) => {
  const etag = createHash('md5').update(file).digest('hex');
  const event = JSON.parse(readFileSync(packagePath('events', `${name}.json`), 'utf8').replace('ETAG', etag));
  expect(await stack.lambdas.find((lambda) => lambda.name === name)!.invoke(event)).toMatchObject(answer);
});
