import { afterAll, beforeAll, expect, test } from 'vitest';
import { csvOf } from '../../shared/simulation/file.ts';
import { inCents, simulated, startStack, type TestStack, idInFailure } from '../local-stack.ts';
import { observationsOf, served } from '../served.ts';

let stack: TestStack;
beforeAll(async () => {
  const county = {
    msa: 'Profiled',
    columns: { price: 'Paid', id: ['Block', 'Lot'] },
    keep: { Class: ['Home'] },
  };
  stack = await startStack({ sources: { county } });
});
afterAll(() => stack.remove());

const winter = simulated('2021-01-04', '2021-02-26');
const march = simulated('2021-03-01', '2021-03-12', { seed: 2 });
const expectServed = async (msa: string, sales: typeof winter) =>
  expect(await served(stack.list, msa)).toMatchObject(observationsOf(msa, sales));

test.each([
  ['with ids', winter],
  ['with no ids', [...winter, ...winter.slice(300, 310)].map(({ id, ...sale }) => sale)],
])('overlapping files %s count each sale once', async (name, sales) => {
  const msa = name.replaceAll(' ', '-');
  await stack.drop({ [msa]: sales.filter(({ date }) => date < '2021-02-20') });
  await stack.drop({ [msa]: sales.filter(({ date }) => date > '2021-01-20') });
  await expectServed(msa, sales);
});

test('a replacing drop corrects a price, a date and an area, and once released withdraws a sale and a whole day', async () => {
  const corrected = winter.filter(({ date }, n) => n !== 300 && date !== '2021-02-10').map((sale) => ({ ...sale }));
  corrected[200].price *= 2;
  corrected[250].date = '2021-02-24';
  corrected[280].area += 500;
  await stack.drop({ corrected: winter });
  const id = await stack
    .drop({ corrected: corrected.filter(({ date }) => date >= '2021-01-15') }, { replace: true })
    .catch(idInFailure);
  expect((await stack.ppsf('drops', 'release', id)).stdout).toContain('corrected: 0 added, 3 changed, 7 removed');
  await expectServed('corrected', corrected);

  expect(await stack.ppsf('drops', 'retract', id)).toMatchObject({
    code: 0,
    stdout: expect.stringContaining(`Drop ${id} is retracted.\n`),
  });
  await expectServed('corrected', winter);
});

test('a damaged drop is held, changes nothing in any of its MSAs, and counts once released', async () => {
  await stack.drop({ damaged: winter });
  const dropped = await stack.ppsf(
    'drop',
    stack.folder.write('cents.csv', csvOf({ damaged: inCents(march), sound: winter })),
  );
  expect(dropped.stderr).toMatch(/is held.*\ndamaged: .*cents/);
  expect(dropped.code).toBe(1);
  await expectServed('damaged', winter);
  expect((await stack.get('v1/msas/sound/index')).status).toBe(404);

  const [{ id, status }] = JSON.parse((await stack.ppsf('drops', 'list', '--format', 'json')).stdout).filter(
    ({ key }: { key: string }) => key.endsWith('cents.csv'),
  );
  expect(status).toBe('held');
  expect((await stack.ppsf('drops', 'retry', id)).stderr).toContain('is held');
  expect((await stack.ppsf('drops', 'release', id)).code).toBe(0);
  await expectServed('damaged', [...winter, ...inCents(march)]);
  await expectServed('sound', winter);
});

test('a request that makes no sense is refused, and leaves the drop as it stood', async () => {
  const id = await stack.drop({ plain: march });
  expect(await stack.ppsf('drops', 'release', id)).toMatchObject({ code: 1, stderr: `ppsf: Drop ${id} is not held\n` });
  expect((await stack.ppsf('drops', 'list')).stdout).toMatch(new RegExp(`${id} +used`));
  expect((await stack.ppsf('drops', 'show', 'nothing')).stderr).toContain('There is no drop "nothing"');
});

test('every rejected row is in the report with its line and reason, and a formula stays text', async () => {
  const id = await stack.drop(csvOf({ report: march }).replace('\n', '\nreport,2021-03-01,=1+1,900,,\n'));
  const { stdout } = await stack.ppsf('drops', 'show', id, '--rejected');
  expect(stdout.trim().split('\n')).toEqual([
    expect.stringMatching(/^line,/),
    expect.stringMatching(/^2,price,.*'=1\+1/),
  ]);
});

test("a key's prefix chooses a profile, which names the MSA, keeps some rows and joins an id", async () => {
  const rows = winter.flatMap(({ date, price, area }, n) => [
    ...Array<string>(2).fill(`${date},${price},${area},${1 + (n >> 4)},${1 + (n % 16)},Home`),
    `${date},${price * 3},${area},${n >> 4},99,Shop`,
  ]);
  await stack.bucket.upload('drops/county/', '', 'application/x-directory');
  await stack.bucket.upload('drops/county/a.csv', ['Date,Paid,SqFt,Block,Lot,Class', ...rows].join('\n'), 'text/csv');
  await stack.executions.idle();
  expect(stack.executions.all.slice(-2)).toMatchObject([{ status: 'SUCCEEDED' }, { status: 'SUCCEEDED' }]);
  await expectServed(
    'profiled',
    winter.map(({ zone, ...sale }) => sale),
  );
});
