// What a hurried operator or a careless county sends. Each ends with the right official values, or is held.
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { sendTo } from '../../cli/stack/send.ts';
import { DEFAULT_METHOD_SETTINGS } from '../../shared/method/method-settings.ts';
import type { Sale } from '../../shared/method/sale.ts';
import type { DropOptions } from '../../shared/sales/drop-options.ts';
import { csvOf } from '../../shared/simulation/file.ts';
import { getDrop } from '../../shared/store/drops.ts';
import { readLedger } from '../../shared/store/ledger.ts';
import { listOpenDrops } from '../../shared/store/open-drops.ts';
import { inCents, simulated } from '../local-stack.ts';
import { observationsOf } from '../served.ts';
import { rawAccess } from '../store-access.ts';
import { startFaultyStack, type FaultyStack } from './faults.ts';

const method = { ...DEFAULT_METHOD_SETTINGS, minWindowSales: 20 };
let stack: FaultyStack;
beforeAll(async () => {
  stack = await startFaultyStack({
    method,
    sources: { county: {}, rolling: { replace: true }, north: { replace: true } },
  });
});
afterAll(() => stack.remove());

const all = simulated('2021-01-04', '2021-04-30', { salesPerDay: 8 });
const between = (from: string, to: string, sales = all) =>
  sales.filter(({ date }) => date >= `2021-${from}` && date <= `2021-${to}`);
const [quarter, march, april] = [between('01-01', '03-31'), between('03-01', '03-31'), between('04-01', '04-30')];
const dearer = (sale: Sale) => ({ ...sale, price: sale.price + 5000 });
const someDearer = (sales: Sale[]) => sales.map((sale, n) => (n % 40 === 0 ? dearer(sale) : sale));
const anonymous = (sales: Sale[]) => sales.map(({ id, ...sale }) => sale);
const elsewhere = (sales: Sale[]) => sales.map((sale) => ({ ...sale, id: `n${sale.id}`, zone: `n${sale.zone}` }));
const north = elsewhere(simulated('2021-03-01', '2021-03-31', { seed: 2, salesPerDay: 8, level: 160 }));

let count = 0;
const newMsa = () => `town-${++count}`;
const write = (markets: Record<string, Sale[]>) => stack.folder.write(`file-${++count}.csv`, csvOf(markets));
const send = (markets: Record<string, Sale[]>, options: DropOptions = {}) => sendTo(stack)([write(markets)], options);

async function expectOfficial(msa: string, sales: Sale[]) {
  await stack.publish([msa]);
  const expected = observationsOf(msa, sales, method).map(({ date, index, sales }) => ({
    date,
    index,
    sales,
    status: 'official',
  }));
  expect(await stack.list(`v1/msas/${msa}/index`)).toMatchObject(expected);
}

describe('is held, names the cause, and once retracted leaves the right official values', () => {
  const replace = { replace: true };
  test.each<[string, Sale[][], Sale[], DropOptions, RegExp, DropOptions?]>([
    [
      'two corrected rows with --replace',
      [quarter],
      [dearer(quarter[5]), dearer(quarter.at(-5)!)],
      replace,
      /would remove \d+ sales.*--correct/,
    ],
    ['a replacing file cut short', [quarter], quarter.filter((_, n) => n % 5 < 3), replace, /would remove.*cut short/],
    [
      'a replacing file in order of date, cut in the middle of a day',
      [quarter],
      between('01-01', '02-19').slice(0, -2),
      replace,
      /remove 2 sales.*cut short.*--to 2021-02-19/,
    ],
    [
      'a mistyped date, where history came in many small files',
      Array.from({ length: 12 }, (_, part) => quarter.filter((_, n) => n % 12 === part)),
      [{ ...april[0], date: '2020-04-01' }, ...april.slice(1)],
      replace,
      /would remove.*date mistyped.*--from 2021-04-01/,
    ],
    [
      "last month's rolling file after this month's",
      [all],
      quarter.filter(({ date }, n) => date < '2021-03' || n % 4 > 0),
      replace,
      /would remove.*older than the last/,
    ],
    [
      'an old file again, after late sales',
      [quarter.filter((_, n) => n !== 200), [quarter[200]]],
      quarter.filter((_, n) => n !== 200),
      replace,
      /came before.*drops rescreen/,
    ],
    ['a rolling file with corrected prices and no --replace', [quarter], someDearer(all), {}, /count twice.*--replace/],
    ['the same with no ids', [anonymous(quarter)], anonymous(someDearer(all)), {}, /count twice.*--replace/],
    ['one corrected row with no --correct', [quarter], [dearer(march[3])], {}, /1 sale would count twice.*--correct/],
    [
      'the same file with padded ids',
      [quarter],
      quarter.map((sale) => ({ ...sale, id: `00${sale.id}` })),
      {},
      new RegExp(`${quarter.length} sales would count twice`),
    ],
    [
      'the same file under another source and other ids',
      [quarter],
      march.map((sale) => ({ ...sale, id: `n${sale.id}` })),
      { source: 'north' },
      /count twice.*--source default --replace/,
    ],
    [
      'a correction with --replace and no --source',
      [quarter],
      march.map(dearer),
      replace,
      /replace nothing.*--source county --replace/,
      { source: 'county' },
    ],
    ["another city's file", [quarter], north, {}, /zones that .* has not had.*--msa/],
    [
      "another city's file from a known source",
      [quarter],
      north,
      { source: 'county' },
      /zones that .* has not had/,
      { source: 'county' },
    ],
    [
      'a correction that names no sale',
      [quarter],
      north.slice(0, 2),
      { correct: true },
      /none of its rows names one sale/,
    ],
  ])('%s', async (_, history, mistake, options, cause, historyOptions = {}) => {
    const msa = newMsa();
    for (const sales of history) expect(await send({ [msa]: sales }, historyOptions)).toMatchObject({ status: 'used' });
    const { id, status, problem } = await send({ [msa]: mistake }, options);
    expect([status, problem]).toEqual(['held', expect.stringMatching(cause)]);
    await stack.retract(id!);
    await expectOfficial(msa, history.flat());
  });

  test('a month under another spelling, which holds up the MSA that was meant', async () => {
    await stack.drop({ Denver: all.filter((sale) => !march.includes(sale)) });
    const { id, problem } = await send({ 'Denver CO': march });
    expect(problem).toMatch(/"Denver CO" would be a new MSA beside denver.*--column msa= --msa denver/);
    expect(await stack.publish(['denver'])).toContain('denver: 0 values made official');
    await stack.retract(id!);
    await stack.drop({ 'Denver CO': march }, { msa: 'denver', columns: { msa: null } });
    await expectOfficial('denver', all);
    expect((await stack.get('v1/msas/denver-co/index')).status).toBe(404);
  });

  test('cents in a small MSA of a larger file', async () => {
    const [large, small] = [newMsa(), newMsa()];
    await stack.drop({ [large]: quarter, [small]: march.slice(0, 12) });
    const { id, problem } = await send({ [large]: april, [small]: inCents(april.slice(0, 3)) });
    expect(problem).toMatch(new RegExp(`${small}: .*cents`));
    await stack.retract(id!);
    await expectOfficial(large, quarter);
  });
});

describe('passes, with the right official values', () => {
  test("a replacing file with a rejected row of an earlier date, and another MSA's late sale", async () => {
    const [msa, other] = [newMsa(), newMsa()];
    await stack.drop({ [msa]: quarter, [other]: march });
    const gift = { ...quarter[0], id: 'gift', price: 0 };
    await stack.drop({ [msa]: [gift, ...someDearer(march)], [other]: [quarter[0]] }, { replace: true });
    await expectOfficial(msa, [...between('01-01', '02-28'), ...someDearer(march)]);
  });

  test('a rolling file with a few withdrawn, corrected and late sales, and its change set says so', async () => {
    const msa = newMsa();
    const late = march.slice(20, 24);
    await stack.drop({ [msa]: quarter.filter((sale) => !late.includes(sale)) }, { source: 'rolling' });
    const [withdrawn, corrected] = [[march[50], march[70], march[90]], march[60]];
    const rolling = between('02-01', '04-30')
      .filter((sale) => !withdrawn.includes(sale))
      .map((sale) => (sale === corrected ? dearer(sale) : sale));
    const changes = { added: april.length + 4, changed: 1, removed: 3, unchanged: rolling.length - april.length - 5 };
    expect(await send({ [msa]: rolling }, { source: 'rolling' })).toMatchObject({
      status: 'used',
      msas: [{ msa, ...changes }],
    });
    expect((await readLedger(stack.table, msa))[1]).toMatchObject({
      changes: { ...changes, dates: { from: late[0].date, to: '2021-04-30' } },
      read: { screening: { nominalPrice: 1000 }, readerVersion: expect.any(Number) },
    });
    await expectOfficial(msa, [...between('01-01', '01-31'), ...rolling]);
  });

  test("a declared source's first file, for its own part of an MSA", async () => {
    const msa = newMsa();
    await stack.drop({ [msa]: march });
    await stack.drop({ [msa]: north }, { source: 'north' });
    await expectOfficial(msa, [...march, ...north]);
  });

  test('--from and --to state the span, and a row outside it is only added', async () => {
    const msa = newMsa();
    await stack.drop({ [msa]: quarter.slice(1) });
    const file = write({ [msa]: [quarter[0], ...march.slice(0, -1)] });
    const { stdout } = await stack.ppsf('drop', file, '--replace', '--from', '2021-03-01', '--to', '2021-03-31');
    expect(stdout).toContain(`${msa}: 1 added, 0 changed, 1 removed, ${march.length - 1} unchanged`);
    await expectOfficial(msa, quarter.slice(0, -1));
    expect(await stack.ppsf('drop', file, '--from', '2021-03-01')).toMatchObject({ code: 2 });
  });

  test('--correct changes the sales that it names, reports the other rows, and outlasts a repeat of the mistake', async () => {
    const msa = newMsa();
    const twice = { ...march[9], price: march[9].price * 2 };
    await stack.drop({ [msa]: [...march, twice] }, { source: 'county' });
    const rows = [dearer(march[1]), { ...march[2], area: 900 }, dearer(march[9]), { ...march[3], id: 'nobody' }];
    const { stdout, stderr, code } = await stack.ppsf('drop', write({ [msa]: rows }), '--correct', '--format', 'json');
    expect([code, JSON.parse(stdout)]).toMatchObject([
      0,
      [{ status: 'used', msas: [{ msa, added: 0, changed: 2, removed: 0 }] }],
    ]);
    expect(stderr).toMatch(/"nobody" on .* matches no sale/);
    expect(stderr).toMatch(new RegExp(`"${march[9].id}" on .* matches several`));
    await stack.drop({ [msa]: march }, { source: 'county' });
    await expectOfficial(msa, [march[0], rows[0], rows[1], ...march.slice(3), twice]);
    expect(await stack.ppsf('verify', msa, '2021-03-10')).toMatchObject({ code: 0 });
  });

  test('one release in two files is held, and passes with --together', async () => {
    const msa = newMsa();
    const halves = [0, 1].map((half) => write({ [msa]: march.filter((_, n) => n % 2 === half) }));
    const apart = await stack.ppsf('drop', ...halves, '--source', 'rolling', '--format', 'json');
    expect(JSON.parse(apart.stdout)).toMatchObject([{ status: 'used' }, { status: 'held' }]);
    expect([apart.code, apart.stderr]).toEqual([1, expect.stringContaining('--together')]);
    await stack.retract(JSON.parse(apart.stdout)[1].id);
    expect(await stack.ppsf('drop', ...halves, '--source', 'rolling', '--together')).toMatchObject({ code: 0 });
    await expectOfficial(msa, march);
    expect(await stack.ppsf('verify', msa, '2021-03-10')).toMatchObject({ code: 0 });
  });
});

test.each(['at once', 'backwards'])(
  'of two halves that a county uploads itself, read %s, one is held',
  async (order) => {
    const msa = newMsa();
    const events: (() => void)[] = [];
    stack.faults.route = (_, deliver) => events.push(deliver);
    for (const half of [0, 1]) {
      await stack.bucket.upload(
        `drops/rolling/${msa}-${half}.csv`,
        csvOf({ [msa]: march.filter((_, n) => n % 2 === half) }),
        'text/csv',
      );
    }
    stack.faults.route = undefined;
    for (const deliver of events.toReversed()) {
      deliver();
      if (order === 'backwards') await stack.executions.idle();
    }
    await stack.executions.idle();
    const held = await listOpenDrops(stack.table);
    expect(held).toMatchObject([{ verdict: 'held', heldBecause: [expect.stringContaining('--together')] }]);
    expect(await readLedger(stack.table, msa)).toHaveLength(1);
    await stack.retract(held[0].id);
  },
);

test('a dry run gives the change set and the verdict, names the official days, and changes nothing', async () => {
  const msa = newMsa();
  await stack.drop({ [msa]: quarter });
  await stack.publish([msa], '2021-03-15');
  const { items, keys } = rawAccess(stack);
  const before = [await items(), await keys()];
  const files = [
    write({ [msa]: someDearer(march) }),
    write({ [msa]: someDearer(march) }),
    write({ [msa]: march.filter((_, n) => n % 2) }),
  ];
  const dry = await stack.ppsf('drop', ...files, '--replace', '--dry-run', '--format', 'json');
  expect([await items(), await keys()]).toEqual(before);
  const dates = [...new Set(march.filter((_, n) => n % 40 === 0).map(({ date }) => date))].filter(
    (date) => date <= '2021-03-15',
  );
  expect([dry.code, JSON.parse(dry.stdout)]).toMatchObject([
    1,
    [
      { id: null, status: 'used', msas: [{ contradicts: { days: dates.length, from: dates[0], to: dates.at(-1) } }] },
      { status: 'used', msas: [{ added: 0, changed: 0, unchanged: march.length }] },
      { status: 'held' },
    ],
  ]);
  const [real] = JSON.parse((await stack.ppsf('drop', files[0], '--replace', '--format', 'json')).stdout);
  const [{ msas }] = JSON.parse(dry.stdout);
  expect(real.msas).toEqual([{ ...msas[0], warnings: [expect.stringContaining('contradicted')] }]);
  expect(JSON.parse((await stack.ppsf('drops', 'show', real.id)).stdout).changes).toEqual(msas);
});

test('a file with a header and no rows is a day with no sales', async () => {
  expect(await send({}, { source: 'rolling' })).toMatchObject({ status: 'used', sales: 0, msas: [], problem: null });
  expect(await stack.ppsf('drops', 'list')).toMatchObject({ code: 0 });
});

test('a refused drop is closed once its file has been used', async () => {
  const path = write({ [newMsa()]: march });
  const refused = await sendTo(stack)([path], { source: 'countty' });
  expect((await listOpenDrops(stack.table)).map(({ id }) => id)).toEqual([refused.id]);
  const { id } = await sendTo(stack)([path], { source: 'county' });
  expect([await listOpenDrops(stack.table), await getDrop(stack.table, refused.id!)]).toMatchObject([
    [],
    { closedBy: id },
  ]);
});

test('retracting one of two copies says that the other still counts', async () => {
  const markets = { [newMsa()]: march };
  const [first, second] = [await stack.drop(markets), await stack.drop(markets)];
  expect((await stack.ppsf('drops', 'retract', first)).stdout).toMatch(
    new RegExp(`0 removed.*\nDrop ${second} .*still counts`),
  );
  expect((await stack.ppsf('drops', 'retract', second)).stdout).toMatch(
    new RegExp(`${march.length} removed, 0 unchanged\n$`),
  );
});

test('a rolling file that repeats the history and adds a day writes one value', async () => {
  const msa = newMsa();
  await stack.drop({ [msa]: between('01-01', '03-30') }, { source: 'rolling' });
  let writes = 0;
  stack.faults.intercept = (call, proceed) => {
    if (call.operation === 'UpdateItem' && String(call.body).includes('"value#')) writes++;
    return proceed();
  };
  await stack.drop({ [msa]: quarter }, { source: 'rolling' });
  stack.faults.intercept = undefined;
  expect(writes).toBe(1);
  await expectOfficial(msa, quarter);
});
