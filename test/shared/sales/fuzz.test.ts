import fc from 'fast-check';
import Papa from 'papaparse';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { isDate } from '../../../shared/calendar/days.ts';
import { NumberColumn } from '../../../shared/sales/columns/number-column.ts';
import { readNumber } from '../../../shared/sales/columns/numbers.ts';
import { InputError } from '../../../shared/support/errors.ts';
import { lines, read, times } from './reading.ts';
import { workbookOf, workbookParts, zipOf } from './workbooks.ts';

const runs = (count: number) => ({ seed: 20_070_911, numRuns: count * Number(process.env.PPSF_FUZZ_SCALE ?? 1) });

const HEADER = ['date', 'price', 'sqft', 'id', 'remarks'];
const ROWS = times(12, (at) => [`2020-01-${at + 10}`, 200_000 + at, 1000 + at, `P${at}`, `é ${at}`]);
const recordOf = (row: unknown[]) => Object.fromEntries(HEADER.map((name, at) => [name, row[at]]));
const CSV = Papa.unparse([HEADER, ...ROWS]);
const PARTS = workbookParts({ Sales: [HEADER, ...ROWS] });

const fragment = fc.oneof(
  fc.constantFrom(
    ...Array.from('",;|\t\n\r\0\x1b\\[]{}<>&:./-= 09'),
    '""',
    '\uFEFF',
    '1e999',
    'null',
    '__proto__',
    HEADER.join(),
  ),
  fc.string({ unit: 'binary', maxLength: 4 }),
);
const edits = fc.array(fc.tuple(fc.nat(9999), fc.nat(3), fragment), { minLength: 1, maxLength: 4 });

function damage(content: string | Buffer, changes: [number, number, string][]) {
  return changes.reduce((bytes, [place, cut, text]) => {
    const at = place % (bytes.length + 1);
    return Buffer.concat([bytes.subarray(0, at), Buffer.from(text), bytes.subarray(at + cut)]);
  }, Buffer.from(content));
}

/** A reading that accounts for every row, or undefined for a refusal that a terminal can show. */
async function expectSound(content: string | Uint8Array) {
  const reading = await read(content).catch((error: unknown) => {
    if (!(error instanceof InputError)) throw error;
    expect(error.message).toMatch(/^f\b(\n|\P{Cc})*$/u);
  });
  if (!reading) return undefined;
  const { rows, accepted, rejected, rejections, sales, examples } = reading;
  expect(sales).toHaveLength(accepted);
  expect(rejections).toHaveLength(rows - accepted);
  expect(Object.values(rejected).reduce((sum, count) => sum + count, accepted)).toBe(rows);
  expect(sales.filter(({ date, price, area }) => !(isDate(date) && price > 1000 && area >= 100))).toEqual([]);
  expect(examples.join()).not.toMatch(/\p{Cc}/u);
  return reading;
}

test.each<[string, string | Buffer]>([
  ['CSV', CSV],
  ['quoted CSV', Papa.unparse([HEADER, ...ROWS], { quotes: true })],
  ['UTF-16', Buffer.from(`\uFEFF${CSV}`, 'utf16le')],
  ['JSON', JSON.stringify({ features: ROWS.map(recordOf) }, null, 1)],
  ['JSON Lines', lines(...ROWS.map((row) => JSON.stringify(recordOf(row))))],
])('damaged %s is read or refused, with every row accounted for', async (_, content) => {
  await fc.assert(
    fc.asyncProperty(edits, async (changes) => {
      await expectSound(damage(content, changes));
    }),
    runs(80),
  );
});

test('the short cuts for usual numbers agree with the grammar', () => {
  const texts = fc.stringMatching(/^\$?[0-9a]{0,4}[,.]?[0-9]{2,4}$/);
  const property = fc.property(texts, fc.constantFrom('point', 'comma'), fc.boolean(), (text, mark, isMoney) => {
    expect(new NumberColumn('f', 'price', mark, isMoney).read(text, 2)).toBe(readNumber(text, isMoney)[mark]);
  });
  fc.assert(property, runs(1000));
});

test('a workbook with a damaged part is read or refused', async () => {
  const property = fc.asyncProperty(fc.constantFrom(...Object.keys(PARTS)), edits, async (part, changes) => {
    await expectSound(zipOf({ ...PARTS, [part]: String(damage(PARTS[part], changes)) }));
  });
  await fc.assert(property, runs(50));
});

test.each([
  ['gzip', gzipSync(CSV)],
  ['workbook', zipOf(PARTS)],
])('a damaged %s is refused, or else gives the same sales', async (_, content) => {
  const { triples } = await read(content);
  const property = fc.asyncProperty(edits, async (changes) => {
    expect((await expectSound(damage(content, changes)))?.triples ?? triples).toEqual(triples);
  });
  await fc.assert(property, runs(50));
});

test('whatever a remark holds, every form gives the same sales', async () => {
  const remarks = fc.array(fc.string({ unit: fc.constantFrom(...Array.from('",;|\t\n\r\\]}<& a1é€')) }), {
    minLength: 12,
    maxLength: 12,
  });
  const property = fc.asyncProperty(remarks, fc.constantFrom(',', ';', '|', '\t'), async (texts, delimiter) => {
    const rows = ROWS.map((row, at) => row.with(4, texts[at]));
    const forms = [
      Papa.unparse([HEADER, ...rows], { delimiter }),
      JSON.stringify(rows.map(recordOf)),
      workbookOf({ Sales: [HEADER, ...rows] }),
    ];
    for (const content of forms) {
      expect(await read(content)).toMatchObject({ rows: 12, triples: ROWS.map((row) => row.slice(0, 3)) });
    }
  });
  await fc.assert(property, runs(50));
});

test('junk in some rows never costs or changes another row', async () => {
  const junk = fc.array(fc.tuple(fc.nat(4), fc.nat(40), fc.constantFrom('"', '""', ',', '",', ',"', '\n', '\\"')), {
    maxLength: 6,
  });
  const property = fc.asyncProperty(junk, async (changes) => {
    const texts = ROWS.map((row) => row.join());
    for (const [row, at, text] of changes)
      texts[2 * row] = texts[2 * row].slice(0, at) + text + texts[2 * row].slice(at);
    const { triples } = await read(lines(HEADER.join(), ...texts));
    const untouched = ROWS.filter((row, at) => texts[at] === row.join());
    expect(triples).toEqual(expect.arrayContaining(untouched.map((row) => row.slice(0, 3))));
  });
  await fc.assert(property, runs(150));
});
