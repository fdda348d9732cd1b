import { readFile } from 'node:fs/promises';
import { gunzipSync } from 'node:zlib';
import Papa from 'papaparse';
import { InputError, messageOf } from '../errors.ts';
import { isDate, today } from '../publication/calendar.ts';
import { preferred } from './merge.ts';
import { msaId } from './msa.ts';
import type { ReadOptions } from './read-options.ts';
import { NoSalesError, type ReadContext, type Reading, type Reason } from './reading.ts';
import type { Sale } from './sale.ts';
import { DEFAULT_SCREENING_SETTINGS } from './screening-settings.ts';

const HEADERS = { msa: 'msa', date: 'date', price: 'price', area: 'sqft', id: 'id', zone: 'zone' };

async function readText(path: string, name: string): Promise<string> {
  try {
    const bytes = await readFile(path);
    return String(bytes[0] === 0x1f && bytes[1] === 0x8b ? gunzipSync(bytes) : bytes);
  } catch (cause) {
    throw new InputError(`${name}: ${messageOf(cause)}`, { cause });
  }
}

/** Reads a `msa,date,price,sqft[,id,zone]` file, plain or gzipped. Throws when it holds no usable sale. */
export async function readSalesFile(
  path: string,
  options: ReadOptions = {},
  context: ReadContext = {},
): Promise<Reading> {
  const { name = path, screening = DEFAULT_SCREENING_SETTINGS, today: latest = today() } = context;
  const markets = new Map<string, { name: string; sales: Map<string | number, Sale> }>();
  const rejected: Reading['rejected'] = {};
  const dates = new Map<string, boolean>();
  let header: string[] = [];
  let [line, rows] = [0, 0];
  const examples: string[] = [];

  function take(cells: string[]): [Reason, string] | undefined {
    if (cells.length !== header.length) return ['fields', `${cells.length} fields, not ${header.length}`];
    const cell = (role: keyof typeof HEADERS): string => (cells[header.indexOf(HEADERS[role])] ?? '').trim();
    const msaName = header.includes('msa') ? cell('msa') : (options.msa ?? context.defaultMsa ?? '');
    const msa = msaId(msaName);
    if (!msa || (options.msa && msa !== msaId(options.msa))) return ['msa', `the MSA is ${JSON.stringify(msaName)}`];
    const market = markets.get(msa) ?? { name: msaName, sales: new Map<string | number, Sale>() };
    markets.set(msa, market);

    const [date, price, area] = [cell('date'), Number(cell('price')), Number(cell('area'))];
    if (!dates.has(date)) dates.set(date, isDate(date) && date >= screening.earliestDate && date <= latest);
    if (!dates.get(date)) return ['date', `the date is ${JSON.stringify(date)}`];
    if (!(price > screening.nominalPrice)) return ['price', `the price is ${JSON.stringify(cell('price'))}`];
    if (!(area >= screening.minArea)) return ['area', `the area is ${JSON.stringify(cell('area'))}`];
    if (!(price / area > 1e-5 && price / area < 1e6)) return ['range', `$${price / area} a square foot`];

    const sale: Sale = { date, price, area, id: cell('id') || undefined, zone: cell('zone') || undefined };
    const identity = sale.id ? `${date}|${price}|${sale.id}` : line;
    const twin = market.sales.get(identity);
    market.sales.set(identity, twin ? preferred(twin, sale) : sale);
    return twin && ['duplicate', 'another row has the same id, date and price'];
  }

  Papa.parse<string[]>(await readText(path, name), {
    delimiter: ',',
    step: ({ data: cells }) => {
      if (++line === 1) {
        header = cells.map((cell) => cell.trim().toLowerCase());
        const missing = ['date', 'price', 'sqft'].filter((column) => !header.includes(column));
        if (missing.length > 0) throw new InputError(`${name}:1: no column is headed ${missing.join(' or ')}`);
      } else if (cells.some((cell) => cell.trim())) {
        rows++;
        const fault = take(cells);
        if (!fault) return;
        const [reason, message] = fault;
        rejected[reason] = (rejected[reason] ?? 0) + 1;
        if (rejected[reason] <= 3) examples.push(`${name}:${line}: ${message}`);
        context.onRejection?.({ line, reason, message, header, cells });
      }
    },
  });

  const accepted = [...markets.values()].reduce((sum, { sales }) => sum + sales.size, 0);
  if (accepted === 0)
    throw new NoSalesError([`${name} has no usable sale.`, ...examples].join('\n'), [...markets.keys()]);
  const valid = [...dates].flatMap(([date, isValid]) => (isValid ? [date] : [])).sort();
  return {
    rows,
    accepted,
    rejected,
    examples,
    columns: Object.fromEntries(Object.entries(HEADERS).filter(([, column]) => header.includes(column))),
    span: { from: valid[0], to: valid[valid.length - 1] },
    markets: [...markets]
      .map(([msa, market]) => ({ msa, name: market.name, sales: [...market.sales.values()] }))
      .filter(({ sales }) => sales.length > 0),
  };
}
