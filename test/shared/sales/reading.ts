import type { ReadOptions } from '../../../shared/sales/read-options.ts';
import { readSalesFile } from '../../../shared/sales/read.ts';
import type { ReadContext, Rejection } from '../../../shared/sales/reading.ts';
import { InputError } from '../../../shared/support/errors.ts';
import { scratch } from '../../run-cli.ts';

type Content = string | Uint8Array;

/** Reads this content as a file called `f`, on a fixed day. */
export async function read(content: Content, options: ReadOptions = {}, context: ReadContext = {}) {
  const folder = scratch();
  try {
    const rejections: Rejection[] = [];
    const reading = await readSalesFile(folder.write('f', content), options, {
      name: 'f',
      defaultMsa: 'town',
      today: '2025-06-30',
      onRejection: (rejection) => rejections.push(rejection),
      ...context,
    });
    const sales = reading.markets.flatMap((market) => market.sales);
    return {
      ...reading,
      rejections,
      sales,
      triples: sales.map(({ date, price, area }) => [date, price, area]),
      reasons: rejections.map(({ line, reason }) => `${line} ${reason}`),
    };
  } finally {
    folder.remove();
  }
}

/** The message with which this content is refused. */
export async function refusal(content: Content, options: ReadOptions = {}, context: ReadContext = {}) {
  const outcome = await read(content, options, context).catch((error: unknown) => error);
  if (outcome instanceof InputError) return outcome.message;
  throw new Error('Expected a refusal', { cause: outcome });
}

export const lines = (...all: string[]) => `${all.join('\n')}\n`;
export const times = <Item>(count: number, make: (at: number) => Item) =>
  Array.from({ length: count }, (_, at) => make(at));
