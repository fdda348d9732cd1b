import pMap from 'p-map';
import { group } from 'd3-array';
import type { Span } from '../calendar/days.ts';
import type { Sale } from '../method/sale.ts';
import { mergeSales } from '../sales/merge.ts';
import type { Bucket } from '../store/bucket.ts';
import { dayBit, readPart, type Part } from '../store/sales.ts';
import { CONCURRENT } from '../store/store.ts';
import { daysWithin } from './ledger-state.ts';

/** Reads an MSA's sales span by span, moving forward in time. A month that two spans share is read once. */
export class SalesReader {
  readonly #bucket: Bucket;
  readonly #msa: string;
  readonly #partsByMonth: Map<string, Part[]>;
  #months = new Map<string, Sale[]>();

  constructor(bucket: Bucket, msa: string, liveParts: readonly Part[]) {
    this.#bucket = bucket;
    this.#msa = msa;
    this.#partsByMonth = group(liveParts, ({ month }) => month);
  }

  async read(span: Span): Promise<Sale[]> {
    const months = [...this.#partsByMonth.keys()].filter((month) => daysWithin(month, span));
    const read = async (month: string): Promise<[string, Sale[]]> => [
      month,
      this.#months.get(month) ?? (await this.#readMonth(month)),
    ];
    this.#months = new Map(await pMap(months, read, { concurrency: 4 }));
    return [...this.#months.values()].flatMap((sales) =>
      sales.filter(({ date }) => date >= span.from && date <= span.to),
    );
  }

  async #readMonth(month: string): Promise<Sale[]> {
    // Rolling files repeat whole months, and those have one hash.
    const distinct = group(this.#partsByMonth.get(month) ?? [], ({ hash }) => hash).values();
    const files = await pMap(
      distinct,
      async (copies) => {
        const days = copies.reduce((all, part) => all | part.days, 0);
        return (await readPart(this.#bucket, this.#msa, copies[0])).filter(({ date }) => days & dayBit(date));
      },
      CONCURRENT,
    );
    return mergeSales(files);
  }
}
