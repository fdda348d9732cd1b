import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { checkFormat, FORMAT, toJson } from '../../../shared/store/format.ts';
import { simulated, startStack, type TestStack } from '../../local-stack.ts';
import { scratch } from '../../run-cli.ts';
import { rawAccess } from '../../store-access.ts';
import { answersOf, FIXTURE_SETTINGS, FIXTURES } from '../../store-fixture.ts';

describe.each(Array.from({ length: FORMAT }, (_, index) => index + 1))('a data folder of format %d', (format) => {
  const fixture = join(FIXTURES, `store-${format}`);
  const { time, held, answers } = JSON.parse(readFileSync(join(fixture, 'expected.json'), 'utf8'));
  let stack: TestStack;
  beforeAll(async () => {
    const folder = scratch();
    cpSync(join(fixture, 'data'), folder.path('data'), { recursive: true });
    stack = await startStack(FIXTURE_SETTINGS, {}, folder);
  });
  afterAll(() => stack.remove());

  test('gives the answers that it gave when it was written', async () => {
    expect(answers['v1/msas/east/days/2021-03-05/vintages']).toHaveLength(2);
    expect(await answersOf(stack, time)).toMatchObject(answers);
  });

  test.each(['east', 'both'])('passes verify for %s', async (msa) => {
    expect(await stack.ppsf('verify', msa, '2021-03-05')).toMatchObject({ code: 0 });
  });

  test('takes a retraction, a drop and a publication, and keeps its official values', async () => {
    await stack.retract(held);
    await stack.drop({ west: simulated('2021-03-11', '2021-03-11') });
    await stack.publish();
    const rows = await stack.list('v1/msas/both/index');
    const official = answers['v1/msas/both/index'].filter(({ status }: { status: string }) => status === 'official');
    expect(rows.slice(0, official.length)).toMatchObject(official);
    expect(rows.at(-1)).toMatchObject({ date: '2021-03-11', status: 'official' });
  });

  test('has a format on every item and object, old and new', async () => {
    const { items, keys } = rawAccess(stack);
    const objects = await Promise.all(
      (await keys()).map(async (key) => {
        const { body, metadata } = (await stack.bucket.openVersion({ key }))!;
        body.resume();
        return metadata;
      }),
    );
    const formats = [
      ...(await items()).map((item) => item.format.N),
      ...objects.map((metadata) => metadata['ppsf-format']),
    ];
    expect(formats.length).toBeGreaterThan(100);
    expect(new Set(formats)).toEqual(new Set([String(format), String(FORMAT)]));
  });
});

test('a newer format is refused by name', () => {
  expect(() => checkFormat(FORMAT + 1, 'The item a/b')).toThrow(`The item a/b has format ${FORMAT + 1}`);
});

test('a figure that is not a number is refused, and not stored as null', () => {
  expect(() => toJson({ observation: { index: NaN } })).toThrow('index = NaN');
});
