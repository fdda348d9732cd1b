import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { lines, read, refusal, times } from './reading.ts';
import { workbookOf, workbookParts, zipOf } from './workbooks.ts';

const HEADER = ['date', 'price', 'sqft', 'zone'];
const ROWS = [
  ['2020-01-02', 250000, 1250, 'Cañon’s'],
  ['2020-01-03', 400000.5, 1600, 'B'],
];
const SALES = ROWS.map(([date, price, area, zone]) => ({ date, price, area, zone }));
const RECORDS = ROWS.map(([date, price, sqft, zone]) => ({ date, price, sqft, zone }));
const CSV = lines(...[HEADER, ...ROWS].map((row) => row.join(',')));
const [HEAD, FIRST, SECOND] = CSV.split('\n');
const json = (value: unknown) => JSON.stringify(value);

test.each<[string, string | Uint8Array]>([
  ['CSV', CSV],
  ['tabs', CSV.replaceAll(',', '\t')],
  ['semicolons under sep=', `sep=;\n${CSV.replaceAll(',', ';')}`],
  ['pipes', CSV.replaceAll(',', '|')],
  ['CRLF', CSV.replaceAll('\n', '\r\n')],
  ['CR', CSV.replaceAll('\n', '\r')],
  ['mixed line ends', `${HEAD}\r\n${FIRST}\r${SECOND}`],
  ['a byte-order mark', `\uFEFF${CSV}`],
  ['UTF-16 with a mark', iconv.encode(CSV, 'utf-16le', { addBOM: true })],
  ['UTF-16, big-endian, without one', iconv.encode(CSV, 'utf-16be')],
  ['windows-1252', iconv.encode(CSV, 'windows-1252')],
  ['gzip', gzipSync(CSV)],
  ['a zip archive', zipOf({ 'sales.csv': CSV, 'readme.txt': 'Sales of 2020', '__MACOSX/._sales.csv': CSV })],
  ['title rows and blank rows', lines('"Sales; all, by date', ',,,', '', HEAD, '', FIRST, ' , ,,', SECOND)],
  ['a line break in a header', lines('"Sale\r\nDate",price,sqft,zone', FIRST, SECOND)],
  ['spaces before quoted cells', CSV.replace(/,([^,\n]+)/g, ', "$1"')],
  ["R's row names", lines(HEAD, `"1",${FIRST}`, `"2",${SECOND}`)],
  ['a delimiter after each row', lines(HEAD, `${FIRST},`, `${SECOND},`)],
  ['a delimiter after the header', lines(`${HEAD},`, FIRST, SECOND)],
  ['a JSON array', JSON.stringify(RECORDS, null, 2)],
  ['JSON Lines', lines(...RECORDS.map(json))],
  ['JSON arrays under a header', json([HEADER, ...ROWS])],
  ['ArcGIS JSON', json({ fields: [{ name: 'date' }], features: RECORDS.map((attributes) => ({ attributes })) })],
  ['GeoJSON', json({ features: RECORDS.map((properties) => ({ properties, geometry: { coordinates: [1, 2] } })) })],
  ['Socrata JSON', json({ meta: { view: { tags: ['a'], columns: HEADER.map((name) => ({ name })) } }, data: ROWS })],
  ['a workbook', workbookOf({ Notes: [['About']], Sales: [['Title'], [], HEADER, ...ROWS] })],
  ['a gzipped workbook', gzipSync(workbookOf({ Sales: [HEADER, ...ROWS] }))],
])('reads %s', async (_, content) => {
  const { sales, rows } = await read(content);
  expect(sales).toEqual(SALES);
  expect(rows).toBe(2);
});

describe('delimited text', () => {
  test('a character, a CRLF or a quoted cell may span two chunks', async () => {
    const rows = times(9000, (at) => `2020-01-02,${200000 + at},1000,"東京都\r\n東京都"\r\n`);
    const { sales, reasons } = await read(`${HEAD}\r\n${rows.join('')}x,1,1,z`);
    expect(sales).toHaveLength(9000);
    expect(new Set(sales.map(({ zone }) => zone))).toEqual(new Set(['東京都 東京都']));
    expect(reasons).toEqual(['18002 date']);
  });

  test('an unquoted 1,250,000 is rejected, not shifted', async () => {
    const { reasons, examples } = await read(lines(HEAD, FIRST, '2020-01-06,1,250,000,1500,A', SECOND));
    expect(reasons).toEqual(['3 fields']);
    expect(examples).toEqual(['f:3: the row has 6 fields, not 4']);
  });

  test('a shift into an empty last column is rejected too', async () => {
    const { reasons } = await read(lines(HEAD, `${FIRST},`, `${SECOND},`, '2020-01-06,250000,1,500,A'));
    expect(reasons).toEqual(['4 fields']);
  });

  test('an unquoted area in every row is not taken for row names', async () => {
    const content = lines('id,sqft,date,price', '7,1,500,2020-01-02,300000', '8,2,400,2020-01-03,400000');
    expect(await refusal(content)).toContain('5 fields, not 4');
  });

  test('a file with many ragged rows is refused, since the rest are no fair sample', async () => {
    const rows = [...times(40, () => FIRST), ...times(20, () => '2020-01-06,250000,1,500,A')];
    expect(await refusal(lines(HEAD, ...rows))).toContain('20 of its 60 rows do not fit the header');
  });

  test.each([
    ['never closed', ['"12 Oak', '14 Oak', '16 Oak']],
    ['closed by a stray one below', ['"12 Oak', '14 Oak', '16 Oak"']],
    ['closed too early', ['"12" Oak', '14 Oak', '"16 Oak"']],
    ['followed by a quoted cell', ['"12 Oak', '"14, Oak"', '16 Oak']],
  ])('a quote that is %s swallows no row', async (_, streets) => {
    const rows = streets.map((street, at) => `${street},2020-01-02,${300000 + at},1000`);
    const { sales } = await read(lines('street,date,price,sqft', ...rows));
    expect(sales.map(({ price }) => price)).toEqual([300000, 300001, 300002]);
  });

  test('a repeated header and a total are reported', async () => {
    const rows = [
      'a,2020-01-02,250000,1000',
      'street,date,price,sqft',
      'Total,2020-01-02,250000,1000',
      'Total,,9000,900',
    ];
    expect((await read(lines('street,date,price,sqft', ...rows))).reasons).toEqual(['3 header', '4 total', '5 date']);
  });

  test('a second header in another order is refused', async () => {
    const content = lines(HEAD, FIRST, 'date,sqft,price,zone', '2020-01-06,1500,250000,A');
    expect(await refusal(content)).toContain('f:3: a second header differs');
  });

  test('a header over two rows is read as one', async () => {
    const { columns } = await read(
      lines('Sale,Sale,Lot,Living', 'Date,Price,Sq Ft,Area', '2020-01-02,250000,9000,1000'),
    );
    expect(columns.area).toBe('Living Area');
  });
});

describe('JSON', () => {
  test('a field that the first record leaves out is still found, and lines are physical', async () => {
    const { reasons, sales } = await read(`[\n{"price": 5000},\n\n${json(RECORDS[0])},\n7]`);
    expect(reasons).toEqual(['2 date', '5 fields']);
    expect(sales).toEqual([SALES[0]]);
  });

  test('a number is a number whatever --decimal says, and NaN is missing', async () => {
    const content = '{"date":"2020-01-02","price":250000.125,"sqft":"1.250","zone":NaN}';
    expect((await read(content, { decimal: 'comma' })).sales).toEqual([
      { date: '2020-01-02', price: 250000.125, area: 1250 },
    ]);
  });

  test('a bad line of JSON Lines is one rejected row', async () => {
    expect((await read(lines('{"date":', ...RECORDS.map(json)))).reasons).toEqual(['1 fields']);
  });

  test('a document that is cut short or damaged is refused', async () => {
    expect(await refusal(json(RECORDS).slice(0, -1))).toContain('damaged or cut short');
    expect(await refusal(json(RECORDS).replace('},{', '}{'))).toContain('f:1: the JSON is damaged');
  });

  test('one page of a longer result is noted', async () => {
    const { notes } = await read(json({ features: RECORDS, exceededTransferLimit: true }));
    expect(notes).toEqual(['f: the JSON says that it is one page of a longer result.']);
  });
});

describe('workbooks', () => {
  const dated = { Sales: [HEADER, [43832.75, 250000, 1250]] };

  test('serials count from 1900 or from 1904, as the workbook says', async () => {
    expect((await read(workbookOf(dated))).sales[0].date).toBe('2020-01-02');
    expect((await read(workbookOf(dated, true))).sales[0].date).toBe('2024-01-03');
  });

  test('of two sheets with sales the user names one, and a hidden one does not count', async () => {
    const [one, two] = ROWS.map((row) => [HEADER, row]);
    expect(await refusal(workbookOf({ one, two }))).toContain('"one", "two". Name one with --sheet');
    expect((await read(workbookOf({ one, two }), { sheet: 'Two' })).sales).toEqual([SALES[1]]);
    expect(await refusal(workbookOf({ one, two }), { sheet: 'three' })).toContain('no sheet named "three"');
    expect((await read(workbookOf({ '.old': one, two }))).sales).toEqual([SALES[1]]);
  });

  test('a row is named by its number in the sheet, and one past the last column is rejected', async () => {
    const content = workbookOf({ Sales: [[], HEADER, ...ROWS, [], ['2020-01-06', 250000, 1, 500, 'A']] });
    expect((await read(content)).reasons).toEqual(['6 fields']);
  });

  test('a formula gives its stored value, and rich text its runs', async () => {
    const parts = workbookParts({ Sales: [HEADER, ROWS[1]] });
    const sheet = 'xl/worksheets/sheet1.xml';
    parts[sheet] = parts[sheet].replace('<v>1600', '<f>40*40</f><v>1600');
    parts['xl/sharedStrings.xml'] = parts['xl/sharedStrings.xml'].replace(
      '<t>price</t>',
      '<r><t>pri</t></r><r><t>ce</t></r><rPh><t>x</t></rPh>',
    );
    expect((await read(zipOf(parts))).sales).toEqual([SALES[1]]);
  });
});

describe('refusals', () => {
  const long = lines(HEAD, ...times(5000, (at) => `2020-01-02,${200000 + at},1000,A`));
  const altered = Buffer.from(zipOf({ 'a.csv': CSV }, 0).toString('latin1').replace('250000', '950000'), 'latin1');

  test.each<[string, string | Uint8Array, string]>([
    ['an empty file', '', 'f is empty'],
    ['a header alone', HEAD, 'no rows under its header'],
    ['gzip that is cut short', gzipSync(long).subarray(0, -20), 'gzip data is damaged or cut short'],
    ['a workbook that is cut short', workbookOf({ Sales: [HEADER] }).subarray(0, -30), 'damaged or cut short'],
    ['an archive with an altered digit', altered, 'wrong checksum'],
    ['an xls file that is cut short', Buffer.from('d0cf11e0a1b11ae1', 'hex'), 'xls workbook is damaged or cut short'],
    ['a web page', '<!DOCTYPE html><p>Sign in', 'HTML'],
    ['binary data', Buffer.alloc(100), 'not text'],
    ['gzip within gzip within gzip', gzipSync(gzipSync(gzipSync(CSV))), 'packed more than 2 times'],
  ])('of %s', async (_, content, cause) => {
    expect(await refusal(content)).toContain(cause);
  });

  test.each<[string, string | Uint8Array, object, string]>([
    ['file size', long, { fileBytes: 1000 }, 'over the limit of 1,000 bytes'],
    ['unpacked size of gzip', gzipSync(long), { unpackedBytes: 9000 }, 'unpacks to over the limit of 9,000 bytes'],
    ['unpacked size of zip', zipOf({ a: long }), { unpackedBytes: 9000 }, 'unpacks to over the limit of 9,000 bytes'],
    ['packing ratio', gzipSync('\n'.repeat(1e6)), { anyRatioBytes: 1000 }, '200 times its size'],
    ['text of a workbook', workbookOf({ a: [HEADER] }), { workbookTextBytes: 10 }, 'holds text over the limit'],
    ['rows', long, { rows: 4999 }, 'over the limit of 4,999 rows'],
    ['blank lines', `${CSV}${'\n'.repeat(2000)}`, { rows: 10 }, 'over the limit of 10 rows'],
    ['row length', `${CSV}${'x'.repeat(1_000_001)}`, {}, 'f:4: a row is over the limit of 1,000,000 characters'],
    ['record length', json([{ a: 'x'.repeat(1_000_001) }]), {}, 'f:1: a row is over the limit'],
    ['JSON fields', json(times(5001, (at) => ({ [`k${at}`]: 1 }))), {}, 'limit of 5,000 columns'],
    ['columns', `${CSV}${'x,'.repeat(5000)}`, {}, 'f:4: a row is over the limit of 5,000 columns'],
    [
      'MSAs',
      lines(`msa,${HEAD}`, ...times(1001, (at) => `m${at},${FIRST}`)),
      {},
      'f:1002: the file is over the limit of 1,000 MSAs',
    ],
  ])('past the limit on %s', async (_, content, limits, cause) => {
    expect(await refusal(content, {}, { limits })).toContain(cause);
  });
});
