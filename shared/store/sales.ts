import { gunzipSync, gzipSync } from 'node:zlib';
import { DamagedStoreError } from '../errors.ts';
import { hashOf } from '../hash.ts';
import { compareSales } from '../sales/merge.ts';
import type { Sale } from '../sales/sale.ts';
import type { Bucket } from './bucket.ts';
import { checkFormat, FORMAT, PREFIXES } from './format.ts';

/** What one drop said about one month of one MSA. The sales are in an object named by `hash`. */
export interface Part {
  /** `YYYY-MM`. */
  month: string;
  hash: string;
  count: number;
  /** Bit d − 1 is set when day d of the month has a sale. */
  days: number;
  /** The median price, area and ppsf, against which later drops are screened. */
  medians: [price: number, area: number, ppsf: number];
}

type StoredSale = [date: string, price: number, area: number, id: string | null, zone: string | null];

export const dayBit = (date: string): number => 1 << (Number(date.slice(8)) - 1);

export const storedSale = ({ date, price, area, id, zone }: Sale): StoredSale => [
  date,
  price,
  area,
  id ?? null,
  zone ?? null,
];

const keyOf = (msa: string, month: string, hash: string): string => `${PREFIXES.sales}${msa}/${month}/${hash}.json.gz`;

function medianOf(sales: Sale[], valueOf: (sale: Sale) => number): number {
  return Number(Float64Array.from(sales, valueOf).sort()[sales.length >> 1].toPrecision(4));
}

export async function writePart(bucket: Bucket, msa: string, month: string, sales: Sale[]): Promise<Part> {
  const json = JSON.stringify({ format: FORMAT, sales: sales.toSorted(compareSales).map(storedSale) });
  const hash = hashOf(json);
  await bucket.create(keyOf(msa, month, hash), gzipSync(json, { level: 3 }), 'application/gzip');
  return {
    month,
    hash,
    count: sales.length,
    days: sales.reduce((days, { date }) => days | dayBit(date), 0),
    medians: [
      medianOf(sales, ({ price }) => price),
      medianOf(sales, ({ area }) => area),
      medianOf(sales, ({ price, area }) => price / area),
    ],
  };
}

function unzip(bytes: Buffer): Buffer {
  try {
    return gunzipSync(bytes);
  } catch {
    // Whatever it is, it will not have the right hash.
    return bytes;
  }
}

export async function readPart(bucket: Bucket, msa: string, { month, hash }: Part): Promise<Sale[]> {
  const key = keyOf(msa, month, hash);
  const json = unzip(await bucket.read(key));
  if (hashOf(json) !== hash) throw new DamagedStoreError(`The sales in ${key} have been altered: their hash differs`);
  const { format, sales } = JSON.parse(String(json)) as { format: number; sales: StoredSale[] };
  checkFormat(format, `The object ${key}`);
  return sales.map(([date, price, area, id, zone]) => ({
    date,
    price,
    area,
    id: id ?? undefined,
    zone: zone ?? undefined,
  }));
}
