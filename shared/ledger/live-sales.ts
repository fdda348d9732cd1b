import pMap from 'p-map';
import { group } from 'd3-array';
import { isWithin, type Span } from '../calendar/days.ts';
import type { Sale } from '../method/sale.ts';
import { daysWithin, type LivePart } from './ledger-state.ts';

/** Gives the sales of one month's parts. */
export type MonthReader = (parts: LivePart[]) => Promise<Sale[]>;

/** Reads an MSA's sales span by span, moving forward in time. A month that two spans share is read once. */
export class SalesReader {
  readonly #readMonth: MonthReader;
  readonly #partsByMonth: Map<string, LivePart[]>;
  #months = new Map<string, Sale[]>();

  constructor(liveParts: readonly LivePart[], readMonth: MonthReader) {
    this.#readMonth = readMonth;
    this.#partsByMonth = group(liveParts, ({ month }) => month);
  }

  async read(span: Span): Promise<Sale[]> {
    const months = [...this.#partsByMonth].filter(([month]) => daysWithin(month, span));
    const read = async ([month, parts]: [string, LivePart[]]): Promise<[string, Sale[]]> => [
      month,
      this.#months.get(month) ?? (await this.#readMonth(parts)),
    ];
    this.#months = new Map(await pMap(months, read, { concurrency: 4 }));
    return [...this.#months.values()].flatMap((sales) => sales.filter(({ date }) => isWithin(date, span)));
  }
}
