import { describe, expect, onTestFinished, test } from 'vitest';
import { readDate } from '../../../shared/sales/columns/dates.ts';
import { assignRoles, describeRoles } from '../../../shared/sales/columns/roles.ts';
import { scratch } from '../../run-cli.ts';
import { lines, read, refusal, times } from './reading.ts';
import { workbookOf } from './workbooks.ts';

function taken(headers: string) {
  const header = headers.split(',');
  return describeRoles(header, assignRoles('f:1', header, {}));
}

describe("a deed's date", () => {
  test.each([
    ['Deed Date,Land Sale Date,Total Sale Date,Total Sale Price', 'Total Sale Date'],
    ['Deed Date,Last Sale Date,Last Sale Price', 'Last Sale Date'],
    ['Last Deed Date,Sale Date 1,Sale Price 1', 'Sale Date 1'],
    ['Recording Date,Prior Sale Date,Sale Verified Date,Sale Price', 'Recording Date'],
    ['Last Transfer Date,Last Transfer Price', 'Last Transfer Date'],
  ])('of %s, the date is %s', (headers, date) => {
    expect(taken(`${headers},sqft`).date).toBe(date);
  });

  test('is not preferred to a date of sale in words that are not known', () => {
    expect(() => taken('Deed Date,Pkg Sale Date,Price,sqft')).toThrow('--column "date=Pkg Sale Date"');
  });

  test('gives way to the date that is headed as the named price is', () => {
    const header = ['Deed Date', 'Pkg Sale Date', 'Pkg Sale Price', 'sqft'];
    expect(assignRoles('f:1', header, { columns: { price: 'Pkg Sale Price' } }).date).toEqual([1]);
  });

  test('is refused when it is that of the latest deed', () => {
    expect(() => taken('Latest Deed Date,Sale Price,sqft')).toThrow('date of the latest deed');
  });
});

describe('land', () => {
  const file = (header: string, row: (at: number) => string) =>
    lines(`date,price,${header}`, ...times(12, (at) => `2020-01-02,${400_000 + at},${row(at)}`));

  const fileUnder = (headers: string) =>
    file(headers, () =>
      headers
        .split(',')
        .map((_, at) => (at === 0 ? 700 : 'x'))
        .join(),
    );

  test.each(['Area,Zoning', 'AREA,PERIMETER,Bedrooms', 'Size,Land Use', 'Area,Area Type'])(
    '%s is refused',
    async (headers) => {
      expect(await refusal(fileUnder(headers))).toContain('seems to be the area of the land');
    },
  );

  test.each(['Area', 'Area,Zoning,Bedrooms', 'Area,Zoning,Lot Size', 'Area,Land Use,Acres'])(
    'of %s, Area is taken',
    async (headers) => {
      expect((await read(fileUnder(headers))).columns.area).toBe('Area');
    },
  );

  test('the area of a homes file is judged in the same way', async () => {
    const folder = scratch();
    onTestFinished(() => folder.remove());
    const homes = folder.write('homes.csv', lines('pin,Area,Zoning', 'A1,700,R2'));
    const sales = lines('pin,date,price', 'A1,2020-01-02,200000');
    expect(await refusal(sales, { homes })).toContain('--homes-column "area=Area"');
    expect((await read(sales, { homes, homesColumns: { area: 'Area' } })).sales[0].area).toBe(700);
  });

  test('an area that repeats the acres, or is the size of a lot, is refused until it is named', async () => {
    const repeating = file('SQFT,GIS_ACRES', (at) => `${4356 + 436 * at},${(0.1 + at / 100).toFixed(2)}`);
    expect(await refusal(repeating)).toContain('equal the area of the land');
    expect((await read(file('SQFT,GIS_ACRES', (at) => `${1500 + at},0.25`))).accepted).toBe(12);
    const large = file('Area', (at) => `${7000 + at}`);
    expect(await refusal(large)).toContain('suggests the area of the land');
    expect((await read(large, { columns: { area: 'Area' } })).accepted).toBe(12);
  });

  test.each(['DeededAcres', 'Area (ha)', 'Extent'])('%s is refused as acres, not as square metres', async (area) => {
    const cause = await refusal(
      file(area, (at) => `0.${20 + at}`),
      { columns: { area } },
    );
    expect(cause).toContain('acres');
    expect(cause).not.toContain('m2');
  });
});

describe('headers', () => {
  test.each([
    'Oakland.SaleDate,Oakland.SalePrice,Oakland.LivingArea,Oakland.APN',
    'tblSales_Date,dbo.Price,data.sqft,Parcels_ParcelNo',
    'deal.terms.closeDate,deal.terms.closePrice,building.size.livingSize,identifier.apn',
    'hit/dateSold,hit/soldPrice,hit/livingArea,hit/zpid',
    'Sale Date,Sale Price,SqFtTotLiving,Account Number',
    'SALEDATE,PRICE,LIVING_GBA,REAL_ESTATE_ID',
  ])('%s are the date, the price, the area and the id', (headers) => {
    expect(Object.values(taken(headers)).join()).toBe(headers);
  });

  test.each([
    'Parcels.Area',
    'Parcel_SqFt',
    'lot.size.sqft',
    'garage.finishedArea',
    'Price/LivingArea',
    '$/LivingArea',
    'First.Floor.Area',
  ])('%s is never the area', (decoy) => {
    expect(() => taken(`date,price,${decoy}`)).toThrow('--column area=HEADER');
  });

  test.each(['listing.price', 'tax.amount', 'previous.salePrice', 'Adjusted.Sale.Price', 'comps.0.soldPrice'])(
    '%s is never the price',
    (decoy) => {
      expect(() => taken(`date,sqft,${decoy}`)).toThrow('--column price=HEADER');
    },
  );

  test("a header with no prefix comes first, and an owner's ZIP code is not the home's", () => {
    expect(taken('date,price,other.salePrice,sqft,owner.zip')).toEqual({ date: 'date', price: 'price', area: 'sqft' });
  });

  test.each([
    ['SaleYear,SaleMonth,YearBuilt', '"SaleYear" and "SaleMonth", and has no day'],
    ['year,month', '"year" and "month", and has no day'],
    ['Year of Sale,Month of Sale,Day of Sale', 'three columns'],
    ['sale_yyyymm', '"sale_yyyymm", which has no day'],
  ])('a date in %s is refused by name', (headers, cause) => {
    expect(() => taken(`price,sqft,${headers}`)).toThrow(cause);
  });

  test('a named column of years is refused for its lack of a day', async () => {
    const cause = await refusal(lines('Yr,price,sqft', '2009,200000,1000'), { columns: { date: 'Yr' } });
    expect(cause).toContain('under "Yr" does not give a day');
  });
});

describe('a file with no header', () => {
  const columns = { date: '#2', price: '#1', area: '#3' };
  const rows = [
    [250_000, '', 1000],
    [260_000, '2020-01-02', 1100],
    [270_000, '2020-01-03', 1200],
  ];

  test.each([
    ['CSV', lines(...rows.map((row) => row.join()))],
    ['semicolons and decimal commas', lines(...rows.map(([price, date, area]) => `${price},00;${date};${area},0`))],
    ['JSON', `[${rows.map((row) => JSON.stringify(row)).join(',\n')}]`],
    ['a workbook', workbookOf({ Sales: rows })],
  ])('loses no row in %s', async (_, content) => {
    const { triples, reasons } = await read(content, { columns });
    expect(triples).toEqual(rows.slice(1).map(([price, date, area]) => [date, price, area]));
    expect(reasons).toEqual(['1 date']);
  });
});

describe('months in other languages', () => {
  test.each(['de', 'fr', 'es', 'pt', 'it', 'nl', 'sv', 'da', 'fi', 'cs', 'tr', 'ru', 'el', 'hu', 'ja'])(
    'every month is read in %s',
    (language) => {
      const format = new Intl.DateTimeFormat(language, { dateStyle: 'long', timeZone: 'UTC' });
      const dates = times(12, (month) => new Date(Date.UTC(2021, month, 13)));
      expect(dates.map((date) => readDate(format.format(date)).mdy)).toEqual(
        dates.map((date) => date.toISOString().slice(0, 10)),
      );
    },
  );

  test.each([
    ['1er août 2021', '2021-08-01'],
    ['13-OKT-21', '2021-10-13'],
    ['13 dic. 2021', '2021-12-13'],
    ['13. Mrz 2021', '2021-03-13'],
    ['13 jui 2021', undefined],
    // November in Polish, and October in Croatian.
    ['13 listopada 2021', undefined],
  ])('%s is %s', (text, date) => {
    expect(readDate(text).mdy).toBe(date);
  });

  test('months that are not known refuse the file, where one slip only costs its row', async () => {
    const file = (months: string[]) =>
      lines('date,price,sqft', ...months.map((month) => `13 ${month} 2021,200000,1000`));
    expect(await refusal(file(['Machi', 'April', 'Julai', 'Oktoba', 'Novemba', 'Desemba']))).toMatch(
      /"13 Machi 2021", name months/,
    );
    expect((await read(file(['March', 'Jnue']))).reasons).toEqual(['3 date']);
  });
});

describe('a time zone', () => {
  test.each([
    ['1641992400000', 'Australia/Sydney', '2022-01-13'],
    ['1657634400', 'Australia/Sydney', '2022-07-13'],
    ['2022-01-12T13:00:00.000Z', 'Australia/Sydney', '2022-01-13'],
    ['2022-07-12T13:00:00Z', 'Australia/Sydney', '2022-07-12'],
    ['2022/01/13 04:00:00+00', 'America/Chicago', '2022-01-12'],
    ['1/12/2022 11:00:00 PM UTC', 'Europe/Paris', '2022-01-13'],
    ['12.01.2022 23:00:00 GMT', 'Europe/Paris', '2022-12-02'],
    ['20220112T230000Z', 'Europe/Paris', '2022-01-13'],
    ['2022-01-13T00:15:00+05:30', 'UTC', '2022-01-12'],
    ['Wed Jan 12 2022 23:00:00 GMT-0400 (AST)', 'UTC', '2022-01-13'],
    ['2022-01-12 23:00:00', 'Asia/Tokyo', '2022-01-12'],
    ['2022-01-12', 'America/Chicago', '2022-01-12'],
    ['44573', 'America/Chicago', '2022-01-12'],
  ])('%s in %s is %s', (text, timeZone, date) => {
    expect(readDate(text, false, timeZone).mdy).toBe(date);
  });

  test('reaches the column of dates', async () => {
    const { sales } = await read(lines('date,price,sqft', '1641992400000,200000,1000'), {
      timeZone: 'Australia/Sydney',
    });
    expect(sales[0].date).toBe('2022-01-13');
  });
});
