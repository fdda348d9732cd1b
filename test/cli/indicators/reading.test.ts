import { mkdirSync, truncateSync } from 'node:fs';
import { afterAll, beforeEach, describe, expect, it, vi } from 'vitest';
import { MAX_FILE_BYTES } from '../../../cli/files/text.ts';
import { readMarkets, readSheet, type MarketSettings } from '../../../cli/indicators/markets.ts';
import { withFilter } from '../../../shared/bars/filter.ts';
import { splitIndexes } from '../../../shared/bars/indexes.ts';
import { isScript, parseScript } from '../../../shared/bars/script.ts';
import { scratch } from '../../run-cli.ts';

const files = scratch();
afterAll(files.remove);

const warn = vi.spyOn(console, 'warn').mockImplementation(() => undefined);
beforeEach(() => void warn.mockClear());
const warnings = () => warn.mock.calls.join('\n').replaceAll(files.directory, '');

const read = (content: string | Uint8Array, settings: MarketSettings = {}, name = 'A.txt') =>
  readMarkets([files.write(name, content)], settings, []);

async function rowsOf(content: string | Uint8Array, settings?: MarketSettings) {
  const [{ time, open, high, low, close, volume }] = await read(content, settings);
  return Array.from(time, (ms, t) =>
    [new Date(ms).toISOString().slice(0, 19), open[t], high[t], low[t], close[t], volume[t]].join(' '),
  );
}

const PLAIN = '20240102 1000.5 1200 900 1100 3000000\n20240131 11 13 10 12 40\n';
const HEADED = 'Date,Open,High,Low,Close,Volume\n';
const TWO_BARS = ['2024-01-02T00:00:00 1000.5 1200 900 1100 3000000', '2024-01-31T00:00:00 11 13 10 12 40'];

describe('a history', () => {
  it.each<[string, string | Uint8Array, MarketSettings?]>([
    ['spaces', PLAIN],
    ['tabs among spaces, CRLF and Ctrl-Z', `${PLAIN.replaceAll('0 ', '0\t\t').replaceAll('\n', '\r\n')}\x1a`],
    ['commas', PLAIN.replaceAll(' ', ', ')],
    ['UTF-16', Buffer.from(`\uFEFF${PLAIN}`, 'utf16le')],
    ['UTF-16, high byte first', Buffer.from(`\uFEFF${PLAIN}`, 'utf16le').swap16()],
    ['a header', HEADED + PLAIN.replaceAll(' ', ',')],
    [
      'a title in a code page, and other columns in another order',
      Buffer.from(
        'Société\n\nclose;Adj Close;<DATE>;LOW;High;Open;Vol\n1100;1;2024-01-02;900;1200;1000.5;3e6\n12;1;2024-01-31;10;13;11;40',
        'latin1',
      ),
    ],
    [
      'the newest bar first, in dollars',
      `${HEADED}01/31/2024,$11,$13,$10,$12,40\n01/02/2024,"$1,000.50",1200,900,1100,"3,000,000"`,
    ],
    ['the day first', PLAIN.replace('20240102', '2.1.2024').replace('20240131', '31.1.2024')],
    ['short years', PLAIN.replace('20240102', '1/2/24').replace('20240131', '1/31/24'), { dateOrder: 'mdy' }],
    ['decimal commas', PLAIN.replace('1000.5', '1.000,5'), { decimal: 'comma' }],
    ['thousands', PLAIN.replace('1200', '1,200'), { decimal: 'point' }],
  ])('is read with %s', async (_, content, settings) => {
    expect(await rowsOf(content, settings)).toEqual(TWO_BARS);
    expect(warnings()).toBe('');
  });

  it.each<[string, string[], MarketSettings?]>([
    [
      '20240102 930 5 5 5 5 7\n20240102 1000 5 5 5 5 7',
      ['2024-01-02T09:30:00 5 5 5 5 7', '2024-01-02T10:00:00 5 5 5 5 7'],
    ],
    [
      '20240102 1000 5 5 5 5 7\n20240102 93001 5 5 5 5 7',
      ['2024-01-02T00:10:00 5 5 5 5 7', '2024-01-02T09:30:01 5 5 5 5 7'],
    ],
    [
      '20240102 1000 5 5 5 5\n20240102 1100 5 5 5 5',
      ['2024-01-02T10:00:00 5 5 5 5 0', '2024-01-02T11:00:00 5 5 5 5 0'],
    ],
    ['20240102 1000 5 5 5 5', ['2024-01-02T00:10:00 5 5 5 5 0'], { intraday: 'second' }],
    ['20240102 5 5 5 5', ['2024-01-02T00:00:00 5 5 5 5 0']],
    [
      '200102 5 5 5 5\n190102 5 5 5 5',
      ['1920-01-02T00:00:00 5 5 5 5 0', '2019-01-02T00:00:00 5 5 5 5 0'],
      { dateOrder: 'automatic' },
    ],
    [`${HEADED}2024-01-02T09:30:05Z,5,5,5,5,7`, ['2024-01-02T09:30:05 5 5 5 5 7']],
    [
      `${HEADED}1/13/2024 12:30 AM,5,5,5,5,7\n1/13/2024 1:30 PM,5,5,5,5,7`,
      ['2024-01-13T00:30:00 5 5 5 5 7', '2024-01-13T13:30:00 5 5 5 5 7'],
    ],
    [`Time,${HEADED}9:30,2024-01-02,5,5,5,5,7`, ['2024-01-02T09:30:00 5 5 5 5 7']],
  ])('has the right times in %j', async (content, expected, settings) => {
    expect(await rowsOf(content, settings)).toEqual(expected);
  });

  it.each([
    [`${PLAIN}20240131 1 1 1 1 1`, 'A.txt:3: 20240131 does not come after 20240131, on line 2'],
    [`${PLAIN}\n20240201 1 1 0 1 1`, 'A.txt:4: expected the low to be over 0'],
    [`${PLAIN}20240201 1 1 1 1 -1`, ':3: expected the volume to be 0 or more'],
    [`${PLAIN}20240230 1 1 1 1 1`, ':3: there is no such date as 20240230'],
    [`${PLAIN}20240201 1 1 1`, ':3: expected date, open, high, low, close and volume; got 4 fields'],
    [`${PLAIN}20240201 11 10 12 40`, ':3: a field seems to be missing'],
    [`${PLAIN}20240201 1 1 1 0x10 1`, ':3: expected a number for close, got "0x10"'],
    [PLAIN.replace('1200', '1,200'), 'with --decimal point or --decimal comma'],
    ['01/02/2024 1 1 1 1 1', 'can be read in more than one way. Add --date-order'],
    ['010203 1 1 1 1 1', 'Add --date-order'],
    ['20240102 2400 1 1 1 1 1', 'expected a time as HHMM'],
    ['Jan-2 1 1 1 1 1', 'expected a date'],
    ['20240102 5 4 6 5 1\n20240103 5 4 6 5 1\n20240104 5 4 6 5 1', 'Are the columns in the right order?'],
    ['Date,Close\n2024-01-02,5', ':1: no column is headed open'],
    [`Close,${HEADED}`, 'two columns are headed close'],
    [HEADED, 'there is no bar under the header'],
    [`${HEADED}2024-01-02,1,200,5,5,5,7`, ':2: expected 6 cells, as in the header; got 7'],
    [`${HEADED}2024-01-02,"5,5,5,5,7`, ':2: a quotation mark is out of place'],
    [`${HEADED}2 Jan 2024,5,5,5,5,7`, 'got "2 Jan 2024"'],
    ['PK\x03\x04\0\0', 'it is not text'],
    ['', 'holds no bars'],
  ])('is refused for %j', async (content, message) => {
    await expect(read(content)).rejects.toThrow(message);
  });

  it.each([
    [`${PLAIN}20240201 1 1 1 1`, 'A.txt:3: the volume is absent (1 in all)'],
    [`${PLAIN}20240201 2 1 3 2 1`, 'A.txt:3: the high is under the low'],
    ['Date,Open,High,Low,Close\n2024-01-02,5,5,5,5', 'there is no volume'],
    [`${HEADED}2024-01-02 09:30:00-05:00,5,5,5,5,7`, 'offsets from UTC are passed over'],
  ])('is read with a warning for %j', async (content, message) => {
    await read(content);
    expect(warnings()).toContain(message);
  });

  it('is refused unread when it is too large', async () => {
    truncateSync(files.write('huge.txt', ''), MAX_FILE_BYTES + 1);
    await expect(readMarkets([files.path('huge.txt')], {}, [])).rejects.toThrow('over the limit of 128 MiB');
  });
});

describe('a folder of markets', () => {
  it('gives its histories, and names each other file but the list', async () => {
    mkdirSync(files.path('folder'));
    for (const name of ['b.CSV', 'A.txt', 'C.dat', '.hidden.txt']) files.write(`folder/${name}`, PLAIN);
    files.write('folder/out.csv', 'Date,Market,X\n20240102,A,1');
    files.write('folder/other.txt', '; of 2024-01-02\nX: BULL 15 8 30\nY: CLOSE TO CLOSE');
    const markets = await readMarkets([files.path('folder')], {}, [files.write('folder/list.txt', 'X: RSI 5')]);
    expect(markets.map(({ symbol }) => symbol)).toEqual(['A', 'b']);
    expect(warnings().match(/\w+\.\w+(?= is passed over)/g)).toEqual(['C.dat', 'other.txt', 'out.csv']);
    expect(splitIndexes(markets, ['B'])).toEqual({ markets: [markets[0]], indexes: [markets[1]] });
  });

  it('is refused if its markets cannot be told apart or matched, or an index is not there', async () => {
    const [[daily], [hourly]] = [await read(PLAIN), await read('20240102 0930 5 5 5 5 7', {}, 'H.txt')];
    expect(() => splitIndexes([daily, { ...daily, symbol: 'a' }], [])).toThrow('A is given twice');
    expect(() => splitIndexes([daily, hourly], [])).toThrow('H has times of day and A has none');
    expect(() => splitIndexes([daily], ['SPX'])).toThrow('The index SPX is not among the markets: A');
    expect(() => splitIndexes([daily], ['A'])).toThrow('Every market is an index');
  });
});

describe('index values', () => {
  const row = { msa: 'a', date: '2024-01-02', index: 10, index7: 20, sales: 3 };

  it.each([
    JSON.stringify([row, { ...row, date: '2024-01-03', index7: 21, sales: 4 }]),
    'msa,date,index,index7,sales\na,2024-01-02,10,20,3\na,2024-01-03,10,21,4',
  ])('become bars from %s', async (content) => {
    expect(await rowsOf(content, { value: 'index7' })).toEqual([
      '2024-01-02T00:00:00 20 20 20 20 3',
      '2024-01-03T00:00:00 20 21 20 21 4',
    ]);
  });

  it.each<[string, string, MarketSettings?]>([
    [JSON.stringify([row]), 'observation 1, index28', { value: 'index28' }],
    [JSON.stringify([row, { ...row, date: '2/1/2024' }]), 'observation 2, date'],
    [JSON.stringify([row, row]), 'a has two rows for 2024-01-02'],
    ['[{', 'is not valid JSON'],
    ['{}', 'expected an array of observations'],
    ['[]', 'holds no index values'],
    ['MSA  Date  $/sq ft\na  2024-01-02  10', '--format csv or --format json'],
    ['msa,date,index,sales\na,2024-01-02,0,3', ':2: expected an MSA, sales of 0 or more, and index over 0'],
    [PLAIN, 'holds bars already', { period: 'week' }],
  ])('are refused for %s', async (content, message, settings) => {
    await expect(read(content, settings)).rejects.toThrow(message);
  });
});

describe('a filter series', () => {
  async function filtersOf(content: string, filterColumn?: string, symbols = ['A', 'B']) {
    const [market] = await read(PLAIN);
    const markets = withFilter(
      symbols.map((symbol) => ({ ...market, symbol })),
      await readSheet(files.write('f.csv', content), {}),
      { filterColumn },
    );
    return markets.map(({ filter }) => Array.from(filter!));
  }

  it('is matched by market and time, with a warning for rows that match nothing', async () => {
    expect(await filtersOf('Date,Market,F\n2024-01-31,a,-1\n2024-01-02,B,2\n2024-01-31,B,\n2024-01-03,B,9')).toEqual([
      [NaN, -1],
      [2, NaN],
    ]);
    expect(warnings()).toContain('f.csv:5: no bar has this market, date and time (1 in all)');
  });

  it("may be a column of TSSB's table, and needs no market for a single one", async () => {
    expect(await filtersOf('Date Market F G\n20240102 A 1 2', 'g')).toEqual([
      [2, NaN],
      [NaN, NaN],
    ]);
    expect(await filtersOf('Date,F\n20240102,1', undefined, ['A'])).toEqual([[1, NaN]]);
  });

  it.each([
    ['Date,Market,F,G\n20240102,A,1,2', '--filter-column: one of F, G'],
    ['Date,F\n20240102,1', 'no column is headed market'],
    ['Date,Market,F\n20240102,A,1\n20240102,A,2', ':3: A already has a value for this time, on line 2'],
    ['Date,Market,F\n20240102,Z,1', 'no row has the market, date and time of any bar'],
    ['20240102,A,1', 'expected a header'],
  ])('is refused for %j', async (content, message) => {
    await expect(filtersOf(content)).rejects.toThrow(message);
  });
});

describe('a script', () => {
  const START = 'READ MARKET LIST "m.txt" ;\nREAD MARKET HISTORIES "h\\any.csv" ;\n';
  const LIST = 'READ VARIABLE LIST "v;1.txt" ;\n';

  it('is told from a variable list', () => {
    expect(
      ['// one\n read market list "m";', 'INDEX: RSI 5\nINDEX CORRELATION 5\n; READ MARKET LIST "m" ;'].map(isScript),
    ).toEqual([true, false]);
  });

  it('gives its settings, and names each command that it passes over', () => {
    const text = `intraday by second; MARKET DATE FORMAT M_D_YYYY ; // REMOVE; this\n${START}INDEX IS SPX; INDEX 3\n IS VIX ;\n/* CLEAN RAW DATA 0.1; */ CLEAN RAW DATA .6;\nREMOVE ZERO VOLUME;;${LIST}MODEL M IS LINREG [\n INPUT = [ A ] ] ;\nWRITE DATABASE "out.dat" ;`;
    expect(parseScript('d/s.txt', text, console.warn)).toEqual({
      intraday: 'second',
      dateOrder: 'mdy',
      marketList: 'd/m.txt',
      histories: 'd/h/any.csv',
      indexes: ['SPX', undefined, 'VIX'],
      clean: 0.6,
      removeZeroVolume: true,
      variableList: 'd/v;1.txt',
      databases: ['d/out.dat'],
    });
    expect(warnings()).toBe('d/s.txt:8: "MODEL M IS LINREG [" is passed over: it is not a command that ppsf runs.');
  });

  it.each([
    [`${START}TRAIN\nCLEAN RAW DATA 0.6 ;`, 's:3: expected ";" after "TRAIN"'],
    [`${START}${LIST}TRAIN`, 's:4: expected ";"'],
    [`${START}CLEAN RAW DATA 1.5 ;`, 's:3: expected CLEAN RAW DATA f, with f over 0 and under 1'],
    [`${START}INDEX 17 IS A ;`, 'k from 1 to 16'],
    [`${START}INDEX IS A ; INDEX 1 IS B ;`, 'index 1 is given twice'],
    [START + START, 's:3: READ MARKET LIST is given twice'],
    [`${START}${LIST}CLEAN RAW DATA 0.6 ;`, 'must come before READ VARIABLE LIST'],
    [`${START}WRITE DATABASE "o" ;`, 'must come after READ VARIABLE LIST'],
    ['READ MARKET LIST "m ;', 'a quotation mark is not closed'],
    [`${START}/* ${LIST}`, 'a comment is not closed'],
    [START, 's has no READ VARIABLE LIST command'],
  ])('is refused for %j', (text, message) => {
    expect(() => parseScript('s', text, console.warn)).toThrow(message);
  });
});
