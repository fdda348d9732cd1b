import * as XLSX from '@e965/xlsx';
import fc from 'fast-check';
import type { SchemaElement } from 'hyparquet';
import { brotliCompressSync, gzipSync, zstdCompressSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../../shared/support/errors.ts';
import { parquetOf, xlsOf } from './binary-files.ts';
import { read, refusal, times } from './reading.ts';

const HEADER = ['date', 'price', 'sqft', 'zone'];
const ROWS = times(30, (at) => [`2020-01-${10 + (at % 20)}`, 200_000 + at, 1000 + at, `Zone ${at}`]);
const TRIPLES = ROWS.map((row) => row.slice(0, 3));
const COLUMNS = Object.fromEntries(HEADER.map((name, at) => [name, ROWS.map((row) => row[at])]));
const PARQUET = parquetOf(COLUMNS);
const XLS = xlsOf({ Notes: [['About']], Sales: [['Title'], [], HEADER, ...ROWS] });
const compressors = {
  GZIP: (bytes: Uint8Array) => gzipSync(bytes),
  ZSTD: (bytes: Uint8Array) => zstdCompressSync(bytes),
  BROTLI: (bytes: Uint8Array) => brotliCompressSync(bytes),
};

test.each<[string, Uint8Array]>([
  ['Parquet', PARQUET],
  ['Parquet in several row groups', parquetOf(COLUMNS, { rowGroupSize: 7 })],
  ...(['GZIP', 'ZSTD', 'BROTLI'] as const).map((codec): [string, Buffer] => [
    `Parquet with ${codec}`,
    parquetOf(COLUMNS, { codec, compressors }),
  ]),
  ['gzipped Parquet', gzipSync(PARQUET)],
  ['xls', XLS],
  ['xls of Excel 95', xlsOf({ Sales: [HEADER, ...ROWS] }, { bookType: 'biff5' })],
  ['xls in a zip archive', zipSync({ 'sales.xls': XLS })],
])('reads %s', async (_, content) => {
  const { triples, rows, sales } = await read(content);
  expect([triples, rows, sales[1].zone]).toEqual([TRIPLES, 30, 'Zone 1']);
});

describe('Parquet', () => {
  type Typed = [Omit<SchemaElement, 'name'>, unknown];
  /** One sale, with these columns in place of the usual. */
  function saleOf(given: Record<string, Typed>, more = {}) {
    const usual = {
      date: [{ type: 'BYTE_ARRAY', converted_type: 'UTF8' }, '2020-01-02'],
      price: [{ type: 'DOUBLE' }, 250_000],
      sqft: [{ type: 'INT32' }, 1000],
    };
    const columns = Object.entries({ ...(usual as Record<string, unknown>), ...given } as Record<string, Typed>);
    const schema: SchemaElement[] = [
      { name: 'root', num_children: columns.length },
      ...columns.map(([name, [element]]) => ({ name, repetition_type: 'OPTIONAL' as const, ...element })),
    ];
    return parquetOf(Object.fromEntries(columns.map(([name, [, value]]) => [name, [value]])), { schema, ...more });
  }
  const evening = BigInt(Date.parse('2020-01-02T20:00:00Z'));
  const time = (unit: 'MILLIS' | 'MICROS' | 'NANOS', isAdjustedToUTC: boolean): Typed[0] => ({
    type: 'INT64',
    logical_type: { type: 'TIMESTAMP', unit, isAdjustedToUTC },
  });

  test.each<[string, Typed, string]>([
    ['a date', [{ type: 'INT32', converted_type: 'DATE' }, 18_263], '2020-01-02'],
    ['a date with only the newer mark', [{ type: 'INT32', logical_type: { type: 'DATE' } }, 18_263], '2020-01-02'],
    ['local nanoseconds', [time('NANOS', false), evening * 1_000_000n], '2020-01-02'],
    ['microseconds in UTC', [time('MICROS', true), evening * 1000n], '2020-01-03'],
    [
      'milliseconds with the older mark',
      [{ type: 'INT64', converted_type: 'TIMESTAMP_MILLIS' }, evening],
      '2020-01-03',
    ],
  ])('%s is read, and takes a time zone only if it is in UTC', async (_, date, inTokyo) => {
    expect((await read(saleOf({ date }))).sales[0].date).toBe('2020-01-02');
    expect((await read(saleOf({ date }), { timeZone: 'Asia/Tokyo' })).sales[0].date).toBe(inTokyo);
  });

  test('a time that pandas zoned has its date in that zone', async () => {
    const value = JSON.stringify({ columns: [{ name: 'date', metadata: { timezone: 'Asia/Tokyo' } }] });
    const content = saleOf({ date: [time('MILLIS', true), evening] }, { kvMetadata: [{ key: 'pandas', value }] });
    expect((await read(content)).sales[0].date).toBe('2020-01-03');
  });

  test.each<[string, Typed[0]]>([
    ['a whole number', { type: 'INT64', converted_type: 'DECIMAL', scale: 2, precision: 12 }],
    ['bytes', { type: 'FIXED_LEN_BYTE_ARRAY', type_length: 8, converted_type: 'DECIMAL', scale: 2, precision: 12 }],
    ['only the newer mark', { type: 'INT64', logical_type: { type: 'DECIMAL', scale: 2, precision: 12 } }],
  ])('a decimal that has %s keeps its scale', async (_, element) => {
    const price = element.converted_type ? 250_000.5 : 25_000_050n;
    expect((await read(saleOf({ price: [element, price] }))).sales[0].price).toBe(250_000.5);
  });

  test('a 64-bit price is a number, and a long id keeps every digit', async () => {
    const content = saleOf({ price: [{ type: 'INT64' }, 250_000n], pin: [{ type: 'INT64' }, 9_007_199_254_740_993n] });
    expect((await read(content)).sales[0]).toMatchObject({ price: 250_000, id: '9007199254740993' });
  });

  test("a struct's members are columns, a list is passed over, and a null is empty", async () => {
    const optional = { repetition_type: 'OPTIONAL' } as const;
    const schema: SchemaElement[] = [
      { name: 'root', num_children: 3 },
      { name: 'sale', num_children: 2, ...optional },
      { name: 'date', type: 'INT32', converted_type: 'DATE', ...optional },
      { name: 'price', type: 'DOUBLE', ...optional },
      { name: 'tags', converted_type: 'LIST', num_children: 1, ...optional },
      { name: 'list', repetition_type: 'REPEATED', num_children: 1 },
      { name: 'element', type: 'INT32', ...optional },
      { name: 'sqft', type: 'INT32', ...optional },
    ];
    const sale = [{ date: 18_263, price: 250_000 }, null, { date: 18_263, price: null }];
    const { triples, reasons } = await read(
      parquetOf({ sale, tags: [[1, 2], [], null], sqft: [1000, 900, 800] }, { schema }),
    );
    expect([triples, reasons]).toEqual([[['2020-01-02', 250_000, 1000]], ['2 date', '3 price']]);
  });
});

describe('xls', () => {
  test('serials count from 1900 or from 1904, as the workbook says', async () => {
    const sheets = { Sales: [HEADER, [43832.75, 250000, 1250]] };
    expect((await read(xlsOf(sheets))).sales[0].date).toBe('2020-01-02');
    expect((await read(xlsOf(sheets, { date1904: true }))).sales[0].date).toBe('2024-01-03');
  });

  test('of two sheets with sales the user names one', async () => {
    const content = xlsOf({ one: [HEADER, ROWS[0]], two: [HEADER, ROWS[1]] });
    expect(await refusal(content)).toContain('Name one with --sheet');
    expect((await read(content, { sheet: 'two' })).triples).toEqual([TRIPLES[1]]);
  });

  test("an error's code is not taken for a number", async () => {
    const content = xlsOf({ Sales: [HEADER, ROWS[0], ['2020-01-02', 90_000, { t: 'e', v: 42 }]] });
    expect((await read(content)).examples).toEqual(['f:3: the area "#N/A" cannot be read']);
  });

  test.each([
    ['EncryptedPackage', 'protected by a password'],
    ['WordDocument', 'other than a workbook'],
  ])('a container that holds %s is refused', async (stream, cause) => {
    const container = XLSX.CFB.utils.cfb_new();
    XLSX.CFB.utils.cfb_add(container, stream, Buffer.from('content'));
    expect(await refusal(XLSX.CFB.write(container, { type: 'buffer' }))).toContain(cause);
  });
});

describe.each([
  ['Parquet', PARQUET, { workbookTextBytes: 100 }],
  ['xls', XLS, { xlsBytes: 100 }],
])('limits and damage in %s', (_, content, heldInMemory) => {
  test.each([
    [{ rows: 29 }, 'limit of 29 rows'],
    [{ columns: 3 }, 'limit of 3 columns'],
    [{ rowCharacters: 12 }, 'limit of 12 characters'],
    [heldInMemory, 'limit of 100 bytes'],
  ])('%o is kept to', async (limits, cause) => {
    expect(await refusal(content, {}, { limits })).toContain(cause);
  });

  test('a file that is cut short is refused, unless it lost only padding', async () => {
    expect(await refusal(content.subarray(0, content.length >> 1))).toMatch(/damaged/);
    for (let length = 8; length < content.length; length += content.length >> 4) {
      const outcome = await read(content.subarray(0, length)).then(
        ({ triples }) => triples,
        (error: unknown) => error,
      );
      expect(outcome instanceof InputError ? TRIPLES : outcome).toEqual(TRIPLES);
    }
  });

  test('a file with altered bytes is read or refused, and nothing else is thrown', async () => {
    const changes = fc.array(fc.tuple(fc.noBias(fc.nat(content.length - 1)), fc.nat(255)), {
      minLength: 1,
      maxLength: 3,
    });
    const property = fc.asyncProperty(changes, async (all) => {
      const altered = Buffer.from(content);
      for (const [at, byte] of all) altered[at] = byte;
      const outcome = await read(altered).then(
        () => 'read',
        (error: unknown) => (error instanceof InputError ? 'refused' : error),
      );
      expect(['read', 'refused']).toContain(outcome);
    });
    await fc.assert(property, { seed: 20_070_911, numRuns: 25 * Number(process.env.PPSF_FUZZ_SCALE ?? 1) });
  });
});

test('a Parquet file that unpacks past the limit is refused', async () => {
  expect(await refusal(PARQUET, {}, { limits: { unpackedBytes: 100 } })).toContain('unpacks to over the limit');
});
