import { group } from 'd3-array';
import { DAY_MS } from '../calendar/days.ts';
import { InputError } from '../support/errors.ts';
import type { History } from './history.ts';

const SYMBOLS_SHOWN = 12;

/** Takes the indexes out of the markets. Symbols ignore case. */
export function splitIndexes(
  all: History[],
  symbols: (string | undefined)[],
): { markets: History[]; indexes: (History | undefined)[] } {
  const bySymbol = group(all, ({ symbol }) => symbol.toUpperCase());
  const twice = [...bySymbol.values()].find(({ length }) => length > 1);
  if (twice) throw new InputError(`The market ${twice[0].symbol} is given twice`);
  const daily = all.find(({ times }) => !times);
  const intraday = all.find(({ time }) => Array.from(time).some((ms) => ms % DAY_MS !== 0));
  if (daily && intraday)
    throw new InputError(
      `${intraday.symbol} has times of day and ${daily.symbol} has none, so their bars cannot be matched`,
    );

  const indexes = Array.from(symbols, (symbol) => {
    if (symbol === undefined) return undefined;
    const index = bySymbol.get(symbol.toUpperCase())?.[0];
    if (index) return index;
    const known = all
      .slice(0, SYMBOLS_SHOWN)
      .map((market) => market.symbol)
      .join(', ');
    throw new InputError(
      `The index ${symbol} is not among the markets: ${known}${all.length > SYMBOLS_SHOWN ? ', …' : ''}`,
    );
  });
  const markets = all.filter((market) => !indexes.includes(market));
  if (markets.length === 0) throw new InputError('Every market is an index, and an index gets no rows');
  return { markets, indexes };
}
