import { describe, expect, test } from 'vitest';
import { readDate } from '../../../shared/sales/columns/dates.ts';
import { assignRoles, describeRoles } from '../../../shared/sales/columns/roles.ts';
import type { ReadOptions } from '../../../shared/sales/read-options.ts';
import { lines, read, refusal, times } from './reading.ts';

function taken(headers: string, columns?: ReadOptions['columns']) {
  const header = headers.split(',');
  return Object.values(describeRoles(header, assignRoles('f:1', header, { columns }))).join(',');
}

describe('headers', () => {
  test.each([
    [
      'ListPrice,ClosePrice,OnMarketDate,CloseDate,LotSizeSquareFeet,BuildingAreaTotal,LivingArea,ListingKey',
      'CloseDate,ClosePrice,LivingArea,ListingKey',
    ],
    [
      'PARID,RECORDDATE,SALEDATE,SALEPRICE,PREVSALEDATE,PREVSALEPRICE,LOTAREA,FINISHEDLIVINGAREA,ASOFDATE,DEEDBOOK',
      'SALEDATE,SALEPRICE,FINISHEDLIVINGAREA,PARID',
    ],
    [
      'objectid,assessment_date,market_value,recording_date,sale_date,sale_price,total_area,total_livable_area',
      'sale_date,sale_price,total_livable_area',
    ],
    [
      'DocumentDate,SalePrice,SqFt1stFloor,SqFtFinBasement,SqFtTotLiving,SqFtLot',
      'DocumentDate,SalePrice,SqFtTotLiving',
    ],
    [
      'meta_pin,meta_sale_date,meta_sale_price,char_land_sf,char_bldg_sf',
      'meta_sale_date,meta_sale_price,char_bldg_sf,meta_pin',
    ],
    [
      'FOLIO,DOS_1,PRICE_1,DOS_2,PRICE_2,BUILDING_GROSS_AREA,BUILDING_HEATED_AREA',
      'DOS_1,PRICE_1,BUILDING_HEATED_AREA,FOLIO',
    ],
    [
      'mls_id,property_id,list_date,last_sold_date,list_price,sold_price,last_sold_price,price_per_sqft,lot_sqft,sqft',
      'last_sold_date,sold_price,sqft,property_id',
    ],
    ['SOLD DATE,PRICE,$/SQUARE FEET,$ SQFT,SQUARE FEET,LOT SIZE,ADDRESS', 'SOLD DATE,PRICE,SQUARE FEET'],
    [
      'Date Recorded,Assessed Value,Sale Amount,Adjusted Sale Price,Total Bsmt SF,Gr Liv Area,Deed Number',
      'Date Recorded,Sale Amount,Gr Liv Area',
    ],
    [
      'Date of Sale,Sale Price ($),Area,Sq. Ft.,Metro Area,Zip Code,Deed',
      'Date of Sale,Sale Price ($),Sq. Ft.,Metro Area,Zip Code,Deed',
    ],
  ])('of %s it takes %s', (headers, expected) => {
    expect(taken(headers)).toBe(expected);
  });

  test.each(['lot sqft', 'Land Area', 'sqft_basement', 'Price/SqFt', 'total_area', 'Property SqFt', 'sqft_living15'])(
    '%s is never the area',
    (decoy) => {
      expect(() => taken(`date,price,${decoy}`)).toThrow('--column area=HEADER');
    },
  );

  test('two columns that fit equally are refused until one is named', () => {
    const headers = 'date,Sale Price,Sold Price,sqft';
    expect(() => taken(headers)).toThrow('f:1: the columns "Sale Price", "Sold Price" fit the price equally');
    expect(taken(headers, { price: 'sold_price' })).toBe('date,Sold Price,sqft');
  });

  test('of two columns with one header, the user names one by its place', async () => {
    const content = lines('date,price,price,sqft', '2020-01-02,5000,6000,100');
    expect(await refusal(content)).toContain('--column "price=#2"');
    expect((await read(content, { columns: { price: '#3' } })).sales[0].price).toBe(6000);
  });

  test('a first row of data is not spent as a header', async () => {
    const columns = { date: '#1', price: '#2', area: '#3' };
    const content = lines('2020-01-02,5000,100', '2020-01-03,6000,100');
    expect((await read(content, { columns })).sales.map(({ price }) => price)).toEqual([5000, 6000]);
    expect(await refusal(content)).toContain('has no header');
  });

  test("one sale's date is not paired with another's price", () => {
    expect(() => taken('sale date,price,last sale price,sqft')).toThrow('fit the price equally');
  });

  test('a named column must exist, and null turns a guess off', () => {
    expect(() => taken('date,price,sqft', { id: 'apn' })).toThrow('no column is headed "apn"');
    expect(taken('date,price,sqft,id', { id: null })).toBe('date,price,sqft');
  });
});

describe('dates', () => {
  const file = (dates: string[], header = 'date') =>
    lines(`${header}|price|sqft`, ...dates.map((date) => `${date}|5000|100`));
  const datesOf = async (dates: string[], options?: ReadOptions) =>
    (await read(file(dates), options)).sales.map(({ date }) => date);

  test.each([
    '2008-05-21',
    '2008/5/21 23:59:59-08',
    '2008-05-21T23:30:00.000-11:00',
    '2008-05-21T00:30:00+14:00',
    '2008-05-21 00:00:00 UTC',
    '20080521',
    '20080521T000000',
    '5/21/2008 12:00:00 AM',
    '5-21-08',
    '5212008',
    'May-21-2008',
    'Wednesday, May 21st, 2008',
    'Wed May 21 00:00:00 EDT 2008',
    'Wed May 21 2008 00:00:00 GMT-0400 (Eastern Daylight Time)',
    '21-MAY-08 12.00.00.000000 AM',
    '21MAY2008:00:00:00',
    '39589',
    '39589.99',
    '1211342400',
    '1211342400000',
  ])('%s is 21 May 2008', (text) => {
    expect(readDate(text).mdy).toBe('2008-05-21');
  });

  test.each([
    '',
    '0',
    '2008',
    '09-2018',
    'May 2008',
    'May-08',
    '2/30/2008',
    '2008-13-13',
    '080521',
    '5/21/208',
    'soon',
    '1/2/2020 - 3/4/2020',
  ])('"%s" is no date', (text) => {
    const { mdy, dmy } = readDate(text);
    expect([mdy, dmy]).toEqual([undefined, undefined]);
  });

  test('a two-digit year is from 1950 to 2049', async () => {
    expect(await datesOf(['1/13/50', '1/13/99', '1/13/00', '1/13/49'])).toEqual([
      '1950-01-13',
      '1999-01-13',
      '2000-01-13',
    ]);
  });

  test('one late cell decides the order of the whole column', async () => {
    const dates = await datesOf([...times(5000, () => '3/2/2020'), '13/2/2020']);
    expect(new Set(dates)).toEqual(new Set(['2020-02-03', '2020-02-13']));
  });

  test('an order that the file cannot settle takes the option, or the header', async () => {
    expect(await refusal(file(['1/1/2020', '3/2/2020']))).toMatch(/^f:3: .*"3\/2\/2020".*--date-order/);
    expect(await datesOf(['3/2/2020'], { dateOrder: 'dmy' })).toEqual(['2020-02-03']);
    expect((await read(file(['3/2/2020'], 'Date (DD/MM/YYYY)'))).sales[0].date).toBe('2020-02-03');
  });

  test('a column in both orders is refused, but a rare slip is only rejected', async () => {
    expect(await refusal(file(['13/2/2020', '2/13/2020']))).toContain('--date-order');
    expect((await read(file([...times(100, () => '2/13/2020'), '13/2/2020']))).reasons).toEqual(['102 date']);
  });

  test('an option that the column contradicts is refused', async () => {
    const content = file(['3/2/2020', '13/2/2020', '14/2/2020', '15/2/2020']);
    expect(await refusal(content, { dateOrder: 'mdy' })).toContain('Use --date-order dmy');
  });

  test.each([
    ['may start with the year', ['20-01-02', '20-01-03', '20-02-17']],
    ['but no day', ['32019', '42019']],
    ['day between the year and the month', ['2020-03-02', ...times(5, (at) => `2020-2${at}-02`)]],
    ['swapped by a spreadsheet', [...times(5, (at) => `${43831 + at}`), ...times(5, (at) => `2${at}/01/2020`)]],
    ['does not give a day, a month and a year', ['09-2018']],
  ])('refuses dates, saying "%s"', async (cause, dates) => {
    expect(await refusal(file(dates))).toContain(cause);
  });
});

describe('numbers', () => {
  const file = (rows: string[], area = 'sqft') =>
    lines(`date|price|${area}`, ...rows.map((row) => `2020-01-02|${row}`));
  const areasOf = async (content: string, options?: ReadOptions) =>
    (await read(content, options)).sales.map(({ area }) => Math.round(area));

  test.each([
    [' $241,500 ', 241500],
    ['1.225e+006', 1225000],
    ['180300,00', 180300],
    ['1 250 000', 1250000],
    ['1\u202F250\u202F000,5 €', 1250000.5],
    ['1.250.000', 1250000],
    ["1'250'000", 1250000],
    ['USD 1,250,000.25', 1250000.25],
    ['$1.15M', 1150000],
    ['="250000"', 250000],
    ['1,100', 1100],
  ])('the price %s is %d', async (text, price) => {
    expect((await read(file([`${text}|1000`]))).sales[0].price).toBe(price);
  });

  test.each(['$-', '-250000', '(250,000)', '250000-', '0x7A120', '1e999', '25,00,00', '250000 300000', '$2,500/mo'])(
    '%s is no price',
    async (text) => {
      expect((await read(file([`${text}|1000`, '5000|100']))).reasons).toEqual(['2 price']);
    },
  );

  test('a lone 1,100 is eleven hundred unless its column shows otherwise', async () => {
    expect(await areasOf(file(['5000|1,100', '5000|950']))).toEqual([1100, 950]);
    expect(await areasOf(file(['5000|850,250', '5000|950,2']))).toEqual([850, 950]);
    const { sales, notes } = await read(file(['5000,50|1,100']));
    expect(sales[0].area).toBe(1100);
    expect(notes?.[0]).toContain('--decimal comma');
  });

  test('a lone 1.100 follows the other column, or else needs the option', async () => {
    expect(await areasOf(file(['1.250.000|1.100']))).toEqual([1100]);
    expect(await refusal(file(['250000|1.100']))).toContain('--decimal');
    expect(await areasOf(file(['250.000|1.100']), { decimal: 'comma' })).toEqual([1100]);
  });

  test('a column with both decimal marks is refused', async () => {
    expect(await refusal(file(['5000.5|100', '5000,5|100']))).toContain('--decimal point or --decimal comma');
  });

  test('square metres come from the option, the header, the cell or a column of units', async () => {
    expect(await areasOf(file(['5000|100'], 'area'), { areaUnit: 'm2' })).toEqual([1076]);
    expect(await areasOf(file(['5000|100'], 'Living area (m²)'))).toEqual([1076]);
    expect(await areasOf(file(['5000|100 m²', '5000|1,200 sq. ft.', '5000|200 acres']))).toEqual([1076, 1200]);
    const rows = ['5000|100|Square Meters', '5000|900|Square Feet', '5000|900|Acres'];
    expect(await areasOf(file(rows, 'LivingArea|LivingAreaUnits'))).toEqual([1076, 900]);
  });

  test('areas of no stated unit that look like square metres are refused', async () => {
    const content = file(
      times(10, (at) => `500000|${120 + at}`),
      'BuildingArea',
    );
    expect(await refusal(content)).toContain('--area-unit m2');
    expect(await areasOf(content, { areaUnit: 'sqft' })).toHaveLength(10);
  });
});
