// The result as text, a piece at a time. Rows are in order of time, and then of market.
import type { Computed } from '../indicators/index.ts';
import { eachTime } from '../indicators/timeline.ts';
import { formatCsv } from '../support/csv.ts';
import { InputError, type Warn } from '../support/errors.ts';
import type { History } from './history.ts';

const CHUNK_LENGTH = 65_536;

type Format = (markets: History[], computed: Computed, warn: Warn) => Iterable<string>;

const isTimed = (markets: History[]): boolean => markets.some(({ times }) => times);
export const keyColumns = (markets: History[]): string[] =>
  isTimed(markets) ? ['Date', 'Time', 'Market'] : ['Date', 'Market'];
const headerOf = (markets: History[], { variables }: Computed): string[] => [
  ...keyColumns(markets),
  ...variables.map(({ name }) => name),
];

function* rows(
  markets: History[],
  computed: Computed,
  format: (market: number, bar: number, values: number[]) => string,
): Generator<string> {
  let chunk = '';
  for (const bars of eachTime(markets.map(({ time }) => time))) {
    for (const [market, bar] of bars.entries()) {
      if (bar >= 0)
        chunk += format(
          market,
          bar,
          computed.markets[market].values.map((series) => series[bar]),
        );
    }
    if (chunk.length < CHUNK_LENGTH) continue;
    yield chunk;
    chunk = '';
  }
  yield chunk;
}

function stampsAsWritten(markets: History[]): (market: number, bar: number) => string[] {
  const timed = isTimed(markets);
  return (market, bar) => [markets[market].dates[bar], ...(timed ? [markets[market].times?.[bar] ?? ''] : [])];
}

/** JSON.stringify writes numbers faster than a join does, and writes a missing one as null. */
const numberCells = (values: number[]): string => JSON.stringify(values).slice(1, -1).replaceAll('null', '');

const csv: Format = function* (markets, computed) {
  const symbols = markets.map(({ symbol }) => formatCsv([[symbol]]).slice(0, -1));
  const stamp = stampsAsWritten(markets);
  yield formatCsv([headerOf(markets, computed)]);
  // Dates, times and numbers hold nothing that needs quoting.
  yield* rows(
    markets,
    computed,
    (market, bar, values) => `${stamp(market, bar).join()},${symbols[market]},${numberCells(values)}\n`,
  );
};

const json: Format = function* (markets, computed) {
  const variables = computed.variables.map(({ name, definition, future }) => ({ name, definition, future }));
  const selections = computed.markets.flatMap(({ symbol, selections }) =>
    selections.map((selection) => ({ market: symbol, ...selection })),
  );
  const keys = headerOf(markets, computed).map((key) => JSON.stringify(key));
  const stamp = stampsAsWritten(markets);
  let count = 0;
  yield `{"variables":${JSON.stringify(variables)},\n"selections":${JSON.stringify(selections)},\n"rows":[`;
  yield* rows(markets, computed, (market, bar, values) => {
    const fields = [...stamp(market, bar), markets[market].symbol, ...values].map(
      (cell, i) => `${keys[i]}:${JSON.stringify(cell)}`,
    );
    return `${count++ > 0 ? ',' : ''}\n{${fields.join()}}`;
  });
  yield '\n]}\n';
};

const tssb: Format = function* (markets, computed, warn) {
  const spaced = markets.find(({ symbol }) => /\s/.test(symbol));
  if (spaced)
    throw new InputError(
      `TSSB's table cannot hold the market ${JSON.stringify(spaced.symbol)}, whose symbol has a space`,
    );
  const hasSeconds = markets.some(({ time, times }) =>
    times?.some((text, t) => /^\d{5,6}$/.test(text) || time[t] % 60_000 !== 0),
  );
  const timed = isTimed(markets);
  let count = 0;
  yield `${headerOf(markets, computed).join(' ')}\n`;
  yield* rows(markets, computed, (market, bar, values) => {
    if (values.some(Number.isNaN)) return '';
    count++;
    const [date, time] = new Date(markets[market].time[bar]).toISOString().replace(/[-:]/g, '').split('T');
    const stamp = timed ? `${date} ${time.slice(0, hasSeconds ? 6 : 4)}` : date;
    return `${stamp} ${markets[market].symbol} ${values.map((value) => value.toFixed(8)).join(' ')}\n`;
  });
  if (count === 0) warn("TSSB's table is empty: it keeps only the rows in which every variable has a value.");
};

export const FORMATS = { csv, json, tssb };
