import { afterAll, describe, expect, test } from 'vitest';
import { readSales } from '../../../shared/index.ts';
import { scratch } from '../../run-cli.ts';
import { lines, read, refusal, times } from './reading.ts';

/** Twenty homes at about $200 a square foot, each with its own date and price, and then `more` cells. */
const market = (more: (at: number) => string = () => '') =>
  times(20, (at) => `h${at},2022-03-${10 + at},${(180 + 2 * at) * (1000 + 50 * at)},${1000 + 50 * at}${more(at)}`);
const file = (extra: string, ...rows: string[]) => lines(`id,date,price,sqft${extra}`, ...rows);
const on = (reading: Awaited<ReturnType<typeof read>>, date = '2022-05-02') =>
  reading.sales.filter((sale) => sale.date === date).map(({ price, area }) => [price, area]);

describe('bulk sales', () => {
  const flats = (price: number, more: (at: number) => string = () => '') =>
    times(4, (at) => `f${at},2022-05-02,${price},${900 + 100 * at}${more(at)}`);

  test("a building's price on each of its flats is one sale, in any order of rows, unless --bulk keep", async () => {
    const rows = [...market(), ...flats(840_000)];
    for (const ordered of [rows, rows.toReversed()]) {
      const reading = await read(file('', ...ordered));
      expect([on(reading), reading.rejected]).toEqual([[[840_000, 4200]], { bulk: 3 }]);
    }
    expect(on(await read(file('', ...rows), { bulk: 'keep' }))).toHaveLength(4);
  });

  test('honest sales that share a date and a price stay apart, even dear ones', async () => {
    expect((await read(file('', ...market(), ...flats(210_000), ...flats(320_000)))).rejected).toEqual({});
  });

  test.each([
    [',Instrument No', ['2022-000123', '2022000123', 'D2022-123', 'WD 2022/0123']],
    [',Legal Reference', ['09002-0050', '9002-50', '9002/50', 'BK 9002 PG 50']],
    [',OR Book,OR Page', ['512,33', '0512,033', '512.0,33.0', '512,33']],
  ])('one deed under%s is one sale, however it is spelt and whatever its price', async (header, deeds) => {
    const own = (at: number) => header.replace(/,[^,]+/g, `,${700 + at}`);
    const reading = await read(file(header, ...market(own), ...flats(210_000, (at) => `,${deeds[at]}`)));
    expect(on(reading)).toEqual([[210_000, 4200]]);
  });

  test.each([',DocumentNumber', ',DeedID'])(
    'different deeds, or a short code, under%s merge nothing',
    async (header) => {
      const deed = (at: number) => (header === ',DeedID' ? ',7' : `,20220${at}`);
      expect(on(await read(file(header, ...flats(210_000, deed))))).toHaveLength(4);
    },
  );

  test("a count of a deed's parcels joins them when all are there, and rejects them when some are not", async () => {
    const orphan = 'o1,2022-05-03,2400000,1200,12';
    const reading = await read(
      file(',Number of Parcels', ...market(() => ',1'), ...flats(300_000, () => ',4'), orphan),
    );
    expect([on(reading), on(reading, '2022-05-03'), reading.rejected]).toEqual([[[300_000, 4200]], [], { bulk: 4 }]);
  });

  test.each([
    ['two flats of one deed are added', ',deed', [',1500,D-1001', ',600,D-1001'], 2100],
    ['one home that is listed twice is not', ',deed', [',2100,D-1001', ',2100,D-1001'], 2100],
    ['nor is one that was measured twice', ',deed', [',2100,D-1001', ',2050,D-1001'], 2100],
    ['two flats of one size are told by their numbers', ',deed,Apt', [',1050,D-1001,1A', ',1050,D-1001,1B'], 2100],
    ['numbered buildings are added, with no deed', ',Card Number', [',1700,1', ',400,2', ',400,2'], 2100],
  ])('on one parcel, %s', async (_, header, tails, area) => {
    const rows = tails.map((tail) => `p1,2022-05-02,420000${tail}`);
    expect(on(await read(file(header, ...market(() => header.replace(/[^,]/g, '')), ...rows)))).toEqual([
      [420_000, area],
    ]);
  });
});

describe('rows that are no sale', () => {
  test.each([
    ['Property Type', 'Single Family', 'Residential Lease', 3000],
    ['Property Type', 'Single Family', 'Rental', 3000],
    ['Doc Type', 'Warranty Deed', 'Deed of Trust', 200_000],
    ['MlsStatus', 'Closed', 'Active', 200_000],
    ['Status', 'Sold', 'Pending', 200_000],
    ['status', 'ok', 'FOR_SALE', 200_000],
  ])('%s: beside %s, %s is rejected', async (header, usual, other, price) => {
    const reading = await read(file(`,${header}`, ...market(() => `,${usual}`), `x,2022-05-02,${price},1000,${other}`));
    expect([reading.reasons, reading.warnings]).toEqual([['22 not-a-sale'], []]);
  });

  test.each([
    ['Parcel Status', 'Inactive', 'Active'],
    ['Property Type', 'Owner occupied', 'Rental'],
    ['Transaction Type', 'Cash', 'Mortgage'],
    ['Tenure', 'Freehold', 'Lease'],
    ['Deed Type', 'Warranty', 'Mortgage foreclosure'],
  ])('%s: beside %s, %s is a sale', async (header, usual, other) => {
    expect(
      (await read(file(`,${header}`, ...market(() => `,${usual}`), `x,2022-05-02,200000,1000,${other}`))).rejected,
    ).toEqual({});
  });

  test('a home that is for sale again keeps its last sale', async () => {
    const text = lines('lastSoldDate,lastSoldPrice,livingArea,homeStatus', '2015-05-04,200000,1000,FOR_SALE');
    expect((await read(text)).accepted).toBe(1);
  });

  test('a lot sold years before its house was built is rejected, and a new home is not', async () => {
    const rows = ['2024', '2 024', '2024.0', '2023', '9999', '0', ''].map(
      (year, at) => `h${at},2022-05-0${at + 1},200000,1000,${year}`,
    );
    expect((await read(file(',YrBlt', ...rows))).reasons).toEqual(['2 unbuilt', '3 unbuilt', '4 unbuilt']);
  });

  test('with no id, a whole row that repeats counts once if it has an address', async () => {
    const rows = ['1,12 Elm St,A', '2,12 Elm St,A', '3,12 Elm St,B', '4,Elm St,A', '5,Elm St,A'].map(
      (row) => `${row},2022-05-02,200000,1000`,
    );
    expect((await read(lines('OBJECTID,Site Address,Door,date,price,sqft', ...rows))).reasons).toEqual(['3 duplicate']);
  });
});

describe('warnings', () => {
  const withGifts = (header: string) =>
    file(`,${header}`, ...market(() => ',00'), ...times(4, (at) => `g${at},2022-05-0${at + 1},${30_000 + at},1000,7X`));

  test.each(['Sale Qualification', 'Land Use', 'FLAG9'])(
    '%s is named with its values, counts, medians and the options that settle it',
    async (header) => {
      const [{ column, message }] = (await read(withGifts(header))).warnings!;
      expect(column).toBe(header);
      expect(message).toContain('"00" 20 at $199.00, "7X" 4 at $30.00');
      expect(message).toContain(`--keep '${header}=00' for each value that should count, or --exclude '${header}=7X'`);
      for (const options of [{ keep: { [header]: ['00'] } }, { exclude: { [header]: ['7x'] } }]) {
        expect(await read(withGifts(header), options)).toMatchObject({ accepted: 20, warnings: [] });
      }
    },
  );

  test('a place, or an unknown column whose prices are alike, gets none', async () => {
    expect((await read(withGifts('Neighborhood'))).warnings).toEqual([]);
    expect((await read(file(',FLAG9', ...market((at) => `,${at % 3}`)))).warnings).toEqual([]);
  });
});

test('--price-unit scales the prices before they are screened', async () => {
  expect(
    (await read(file('', 'a,2022-05-02,110.1,1000', 'b,2022-05-02,0.5,1000'), { priceUnit: 1000 })).triples,
  ).toEqual([['2022-05-02', 110_100, 1000]]);
});

describe('a homes file', () => {
  const folder = scratch();
  afterAll(folder.remove);
  const sales = lines(
    'Parcel ID,Sale Date,Sale Price',
    ...['001-01', '001-02', '001-03', '001-04', '001-05'].map((id, at) => `${id},2022-05-0${at + 1},300000`),
  );
  const homes = folder.write(
    'homes.csv',
    lines(
      'PIN;Bldg No;Tax Year;Living Area;Zip;Year Built',
      ...['101;1;2023;1500;98101;1950', '101;1;2022;1200;98101;1950'],
      ...['102;1;2023;600;98102;1990', '102;2;2023;1400;98103;1950', '102;2;2023;1400;98103;1950'],
      ...['103;1;2023;1500;98101;2024', '104;1;2023;0;98101;1950'],
    ),
  );

  test("gives each sale its parcel's latest area, with all its buildings, and says what share matched", async () => {
    const reading = await read(sales, { homes });
    expect(reading.sales).toMatchObject([
      { area: 1500, zone: '98101', id: '001-01' },
      { area: 2000, zone: '98103' },
    ]);
    expect(reading).toMatchObject({ homes: { matched: 3, rows: 5 }, reasons: ['4 unbuilt', '5 area', '6 area'] });
    expect(reading.notes!.at(-1)).toMatch(/3 of 5 rows \(60.0%\).* 1 have several buildings/);
    expect(reading.rejections[1].message).toBe('the homes file has no area for its id');
  });

  test('is refused, with the cause, when no id matches or a column is missing', async () => {
    expect(await refusal(sales, { homes, homesColumns: { id: 'Zip' } })).toMatch(
      /no id under "Parcel ID" is in .*homes.csv, under "Zip"/,
    );
    expect(await refusal(sales, { homes: folder.write('lots.csv', 'PIN,Lot\n101,5000\n') })).toContain(
      '--homes-column area=HEADER',
    );
    expect(await refusal(sales, { homes: folder.path('none.csv') })).toContain('none.csv');
  });

  test('works in the library', async () => {
    const path = folder.write('sales.csv', sales);
    expect(await readSales(path, { homes, msa: 'Town' })).toMatchObject({ accepted: 2, msas: [{ msa: 'town' }] });
    await expect(readSales(path, { bulk: 'all' } as never)).rejects.toThrow('options.bulk');
  });
});
