import { afterAll, beforeAll, expect, test } from 'vitest';
import { sendTo } from '../../cli/stack/send.ts';
import { readLedger } from '../../shared/store/ledger.ts';
import { hashOf } from '../../shared/support/hash.ts';
import { simulated, startStack, type TestStack } from '../local-stack.ts';
import { observationsOf } from '../served.ts';

const sales = simulated('2021-03-01', '2021-03-31');
const flats = [0, 1, 2, 3, 4].map((at) => ({
  date: '2021-03-17',
  price: 1_100_000,
  area: 1000 + at,
  id: `flat-${at}`,
  zone: 'zone-1',
}));
const rows = [...sales, ...flats];
const salesFile = [
  'Parcel,Date,Price,Sale Code',
  ...rows.map(({ id, date, price }) => `${id},${date},${price / 1000},A`),
  `${sales[0].id},2021-03-18,9,GIFT`,
].join('\n');
const homesFile = ['Parcel,Living Area,Zone', ...rows.map(({ id, area, zone }) => `${id},${area},${zone}`)].join('\n');

let stack: TestStack;
beforeAll(async () => {
  const county = { msa: 'profiled', homes: 'homes/county.csv', priceUnit: 1000, exclude: { 'Sale Code': ['gift'] } };
  stack = await startStack({ sources: { county } });
});
afterAll(() => stack.remove());

async function expectOfficial(msa: string) {
  await stack.publish([msa]);
  const expected = observationsOf(msa, [...sales, { ...flats[4], area: 5010 }]);
  expect(await stack.list(`v1/msas/${msa}/index`)).toMatchObject(
    expected.map(({ index, adjusted }) => ({ index, adjusted, status: 'official' })),
  );
}

test("a profile's homes file, unit and exclusion reach the official value, and the file is archived with the drop", async () => {
  const path = stack.folder.write('sales.csv', salesFile);
  expect((await sendTo(stack)([path], { source: 'county' })).problem).toContain(
    'There is no homes file "homes/county.csv"',
  );
  await stack.bucket.upload('homes/county.csv', homesFile, 'text/csv');
  expect((await stack.ppsf('drop', path, '--source', 'county', '--dry-run')).stdout).toContain(
    `${sales.length + 1} added`,
  );
  await sendTo(stack)([path], { source: 'county' });
  await expectOfficial('profiled');
  expect((await readLedger(stack.table, 'profiled'))[0]).toMatchObject({ read: { homes: hashOf(homesFile) } });

  await stack.bucket.upload('homes/county.csv', 'Parcel,Living Area\n', 'text/csv');
  expect((await stack.ppsf('drops', 'rescreen')).stdout).toContain('0 added, 0 changed, 0 removed');
});

test("so do a command's, and its warnings are printed and kept", async () => {
  const args = [
    stack.folder.write('own.csv', salesFile),
    '--homes',
    stack.folder.write('homes.csv', homesFile),
    '--price-unit',
    '1000',
    '--msa',
    'own',
  ];
  const { stdout, stderr } = await stack.ppsf('drop', ...args, '--format', 'json');
  expect(stderr).toContain('warning: "Sale Code" may say');
  const [{ id }] = JSON.parse(stdout);
  expect(JSON.parse((await stack.ppsf('drops', 'show', id)).stdout).reading.warnings).toMatchObject([
    { column: 'Sale Code' },
  ]);
  expect((await stack.ppsf('drop', ...args, '--exclude', 'Sale Code=GIFT', '--replace')).stdout).toContain('1 removed');
  await expectOfficial('own');
});

test("an upload's options cannot name a file on the Lambda's disk", async () => {
  const options = { msa: 'path', homes: stack.folder.write('local.csv', homesFile) };
  await stack.bucket.upload('drops/path.csv', salesFile, 'text/csv', {
    'ppsf-options': encodeURIComponent(JSON.stringify(options)),
  });
  await stack.executions.idle();
  expect(stack.executions.all.at(-1)).toMatchObject({
    status: 'FAILED',
    cause: expect.stringContaining('under homes/'),
  });
});
