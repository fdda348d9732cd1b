// What could make a wrong value official. Each waits with its cause, or comes out right.
import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { gzipSync } from 'node:zlib';
import { runToEnd } from '../../cli/stack/runs.ts';
import { sendTo } from '../../cli/stack/send.ts';
import { DEFAULT_METHOD_SETTINGS } from '../../shared/method/method-settings.ts';
import type { Sale } from '../../shared/method/sale.ts';
import { csvOf } from '../../shared/simulation/file.ts';
import { idInFailure, simulated, startStack, type TestStack } from '../local-stack.ts';
import { observationsOf } from '../served.ts';
import { rawAccess } from '../store-access.ts';

const method = { ...DEFAULT_METHOD_SETTINGS, minWindowSales: 20, basketDays: 20 };
let stack: TestStack;
beforeAll(async () => {
  stack = await startStack({ method, sources: { north: {} }, composites: { region: { twelfth: 1 } } });
});
afterAll(() => stack.remove());

const sales = simulated('2021-01-04', '2021-04-30');
const index = (msa: string, query = '') => stack.list(`v1/msas/${msa}/index?${query}`);
const officials = async (msa: string) => (await index(msa)).filter(({ status }) => status === 'official');
const lastOfficial = async (msa: string) => (await officials(msa)).at(-1)?.date;
const publish = async (msa: string, ...more: string[]) => {
  const { stdout, ...rest } = await stack.ppsf('publish', '--msa', msa, '--format', 'json', ...more);
  return { ...rest, ...JSON.parse(stdout) };
};
const lastBulletin = async () => {
  const { detail } = JSON.parse(readFileSync(`${stack.dataDirectory}/events.jsonl`, 'utf8').trim().split('\n').at(-1)!);
  return JSON.parse(String(await stack.bucket.read(detail.json)));
};
const figuresOf = (msa: string, all: Sale[]) =>
  observationsOf(msa, all, method).map(({ date, index }) => ({ date, index }));

test.each([
  ['zones', 'default', (sale: Sale) => ({ ...sale, zone: `n${sale.zone}` })],
  ['source', 'north', ({ zone, ...sale }: Sale) => sale],
])('a county that is a month late is missed by its %s, and the series waits for it', async (kind, source, styled) => {
  const south = kind === 'zones' ? sales : sales.map(styled);
  const north = simulated('2021-01-04', '2021-04-30', { seed: 2, level: 330 }).map((sale) =>
    styled({ ...sale, id: `n${sale.id}` }),
  );
  const isLate = ({ date }: Sale) => date >= '2021-04';
  const early = north.filter((sale) => !isLate(sale));
  await stack.drop({ [kind]: kind === 'zones' ? [...south, ...early] : south });
  if (kind === 'source') await stack.drop({ [kind]: early }, { source });
  expect((await publish(kind)).msas).toMatchObject([
    {
      reached: '2021-03-31',
      waiting: { from: '2021-04-01', reason: expect.stringMatching(new RegExp(`the ${kind} .*fell silent`)) },
    },
  ]);
  await stack.drop({ [kind]: north.filter(isLate) }, { source });
  expect(await publish(kind, '--strict')).toMatchObject({ code: 0 });
  expect(await officials(kind)).toMatchObject(figuresOf(kind, [...south, ...north]));
});

test('days with a twelfth of their sales wait, everyone is told, and an approval holds until their figures change', async () => {
  const isThin = ({ date }: Sale) => date >= '2021-03-15' && date <= '2021-03-26';
  const missing = sales.filter((sale, n) => isThin(sale) && n % 12 > 0);
  await stack.drop({ twelfth: sales.filter((sale) => !missing.includes(sale)) });
  const { items, keys } = rawAccess(stack);
  const before = [await items(), await keys()];
  const plan = await publish('twelfth', '--dry-run');
  expect([await items(), await keys()]).toEqual(before);

  const run = await stack.ppsf('publish', '--msa', 'twelfth', '--strict');
  expect(run).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/twelfth waits from 2021-03-15: .* are usual.*\nregion waits/),
  });
  expect(run.stdout).not.toContain('Published through');
  const count = (await officials('twelfth')).length;
  expect(plan.msas).toMatchObject(
    ['twelfth', 'region'].map((msa) => ({ msa, official: count, last: { date: '2021-03-12' }, isFirst: true })),
  );
  expect(await lastOfficial('region')).toBe('2021-03-12');
  expect((await stack.ppsf('status')).stdout).toMatch(/region .*its member twelfth[^]*twelfth .*waits from 2021-03-15/);
  expect((await lastBulletin()).waiting).toMatchObject([{ msa: 'region' }, { msa: 'twelfth', from: '2021-03-15' }]);
  expect(await stack.lambda('watch').invoke({ time: new Date().toISOString() })).toMatchObject({
    waitingSeries: ['region', 'twelfth'],
  });

  expect(await stack.ppsf('approve', 'twelfth', '--through', '2021-03-17')).toMatchObject({ code: 2 });
  await stack.ppsf('approve', 'twelfth', '--through', '2021-03-17', '--reason', 'The recorder was closed');
  await stack.publish(['twelfth']);
  expect((await publish('twelfth')).msas[0].waiting.from).toBe('2021-03-18');
  await stack.ppsf('approve', 'twelfth', '--through', '2021-03-26', '--reason', 'Still closed');
  await stack.drop({ twelfth: missing.filter(({ date }) => date === '2021-03-22').slice(0, 1) });
  expect((await publish('twelfth')).msas[0].waiting.from).toBe('2021-03-22');
  await stack.drop({ twelfth: missing });
  expect((await publish('twelfth')).msas).toMatchObject([{ waiting: null }, { reached: '2021-04-30', waiting: null }]);
});

test('a released day at 30 times its price waits, and once retracted the right value is fixed', async () => {
  const isBad = ({ date }: Sale) => date === '2021-03-17';
  await stack.drop({ dear: sales.filter((sale) => !isBad(sale)) });
  const id = await stack
    .drop({ dear: sales.filter(isBad).map((sale) => ({ ...sale, price: 30 * sale.price })) })
    .catch(idInFailure);
  await stack.ppsf('drops', 'release', id, '--reason', 'The county says so');
  expect((await publish('dear')).msas[0].waiting).toEqual({
    from: '2021-03-17',
    reason: expect.stringContaining('standard errors'),
  });
  await stack.retract(id);
  await stack.drop({ dear: sales.filter(isBad) });
  await stack.publish(['dear']);
  expect(await officials('dear')).toMatchObject(figuresOf('dear', sales));
});

test('a file that is refused before its MSAs are known holds up all, and junk holds up none', async () => {
  await stack.drop({ refused: sales.slice(0, 300) });
  const send = (name: string, content: string | Uint8Array, options = {}) =>
    sendTo(stack)([stack.folder.write(name, content)], options);
  const passedOver = async () => (await publish('refused', '--dry-run')).msas[0].passedOver;
  expect(await send('.DS_Store', Buffer.from([0, 0, 0, 1, 66, 117, 100, 49]))).toMatchObject({ status: 'failed' });
  expect(await passedOver()).toBeNull();
  const file = csvOf({ refused: sales });
  const cut = await send('sales.csv.gz', gzipSync(file).subarray(0, 4000));
  expect(await passedOver()).toBe(`drop ${cut.id} failed`);
  await stack.retract(cut.id!);
  const mistyped = await send('sales.csv', file, { source: 'nroth' });
  expect(await stack.publish(['refused'])).toContain('refused: 0 values made official');
  expect(await passedOver()).toBe(`drop ${mistyped.id} failed`);
  await send('sales.csv', file);
  await stack.publish(['refused']);
  expect(await officials('refused')).toMatchObject(figuresOf('refused', sales));
});

test.each(['2021-03-15', '2021-01-15'])(
  'a late sale before the first leaves the basket, with values official through %s',
  async (through) => {
    const msa = `early-${through}`;
    await stack.drop({ [msa]: sales });
    await stack.publish([msa], through);
    const before = (await index(msa)).at(-1);
    await stack.drop({ [msa]: [{ ...sales[0], id: 'early', date: '2020-11-02' }] });
    expect(await publish(msa, '--strict')).toMatchObject({ code: 0 });
    const baskets = (await stack.list(`v1/msas/${msa}/parameters`)).map(({ date, parameters }) => [
      date,
      parameters.adjusted.basket,
    ]);
    const starts = baskets.filter(([, name], at) => at > 0 && name !== baskets[at - 1][1]);
    expect(starts.map(([date, name]) => name.startsWith(date))).toEqual([true]);
    if (through > '2021-02') expect((await index(msa)).at(-1).adjusted28 / before.adjusted28).toBeCloseTo(1, 2);
    expect(await stack.ppsf('verify', msa, '2021-04-30')).toMatchObject({ code: 0 });
  },
);

test('a correction names the official values that it contradicts, and an erratum marks them', async () => {
  const month = sales.filter(({ date }) => date < '2021-02');
  await stack.drop({ wrong: month });
  expect((await stack.publish(['wrong'], '2021-01-29')).at(-1)).toMatch(/^Published through 2021-01-29/);
  const [before, time] = [await index('wrong'), new Date().toISOString()];
  const rows = month.filter(({ date }) => date === '2021-01-20').map((sale) => ({ ...sale, price: sale.price * 1.2 }));
  const { stderr } = await stack.ppsf('drop', stack.folder.write('fix.csv', csvOf({ wrong: rows })), '--correct');
  expect(stderr).toMatch(
    /on 2021-01-20, where [\d.]+ is now [\d.]+ \(\+(19|20)\.?\d*%\).*ppsf erratum wrong --from 2021-01-20/,
  );
  expect((await stack.ppsf('status')).stdout).toMatch(/wrong .*contradicted; on 2021-01-20/);

  const reason = '=Prices, "as sent", were low';
  expect(
    await stack.ppsf('erratum', 'wrong', '--from', '2021-02-01', '--to', '2021-02-05', '--reason', reason),
  ).toMatchObject({ code: 1 });
  expect(
    await stack.ppsf('erratum', 'wrong', '--from', '2021-01-20', '--to', '2021-01-20', '--reason', reason),
  ).toMatchObject({ code: 0 });
  const marked = { ...before.find(({ date }) => date === '2021-01-20'), erratum: { reason, at: expect.any(String) } };
  expect(await index('wrong')).toEqual(before.map((row) => (row.date === marked.date ? marked : row)));
  expect([await index('wrong', `as_of=${time}`), await index('wrong', `updated_after=${time}`)]).toEqual([
    before,
    [marked],
  ]);
  expect(await (await stack.get('v1/msas/wrong/index?format=csv&change=true')).text()).toContain(
    `,"'=Prices, ""as sent"", were low"`,
  );
  expect(await lastBulletin()).toMatchObject({
    data: [marked],
    errata: [{ msa: 'wrong', from: marked.date, to: marked.date, reason }],
  });
  expect((await stack.ppsf('status')).stdout).not.toMatch(/wrong .*contradicted/);
});

test('the register names a series, folds an alias into it, and retires and restores it', async () => {
  await stack.drop({ Denver: sales.slice(0, 100) });
  await stack.publish(['denver'], '2021-01-08');
  expect(await stack.ppsf('msas', 'set', 'denver', '--alias', 'dear')).toMatchObject({ code: 1 });
  await stack.ppsf('msas', 'set', 'denver', '--name', 'Denver, CO', '--alias', 'Mile High', '--cbsa', '19740');
  expect(
    await sendTo(stack)([stack.folder.write('alias.csv', csvOf({ 'mile high': sales.slice(100, 200) }))], {}),
  ).toMatchObject({
    msas: [{ msa: 'denver', added: 100 }],
  });
  const listed = async () => (await stack.list('v1/msas')).find(({ msa }) => msa === 'denver')?.name;
  expect(await listed()).toBe('Denver, CO');

  await stack.ppsf('msas', 'retire', 'denver', '--reason', 'No more data');
  stack.rules.fireSchedule(new Date('2021-06-01T14:00:00Z'));
  await stack.executions.idle();
  await expect(stack.publish(['denver'])).rejects.toThrow('is retired');
  expect([await listed(), await lastOfficial('denver')]).toEqual([undefined, '2021-01-08']);
  expect(JSON.parse((await stack.ppsf('msas', 'list', '--format', 'json')).stdout)).toContainEqual(
    expect.objectContaining({ msa: 'denver', state: 'retired', cbsa: '19740', aliases: ['mile-high'] }),
  );
  await stack.ppsf('msas', 'restore', 'denver');
  expect(await stack.publish(['denver'])).toContain('denver was paused, and is back on the schedule.');
});

test('the log says who did each of those things, and why', async () => {
  await expect(runToEnd(stack, stack.outputs.DropMachineArn, { action: 'release', drop: 'nothing' })).rejects.toThrow(
    'no drop',
  );
  const log = JSON.parse((await stack.ppsf('log', '--format', 'json')).stdout);
  const by = await stack.caller();
  for (const entry of [
    { action: 'release', by, reason: 'The county says so' },
    { action: 'approve', by, reason: 'Still closed', series: ['twelfth'] },
    { action: 'erratum', by },
    { action: 'retire', reason: 'No more data' },
    { action: 'publish', by: 'schedule' },
    { action: 'publish', by },
    { action: 'retract' },
  ]) {
    expect(log).toContainEqual(expect.objectContaining(entry));
  }
  expect(JSON.stringify(log)).not.toContain('nothing');
});
