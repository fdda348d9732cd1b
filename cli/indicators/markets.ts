// Finds the markets in the files and folders that the user names.
import { readdir, stat } from 'node:fs/promises';
import { join, parse } from 'node:path';
import { InputError, UsageError } from '../../shared/errors.ts';
import { groupBy } from '../../shared/group-by.ts';
import { DAY_MS } from '../../shared/publication/calendar.ts';
import { cannot, readText } from '../read-text.ts';
import { readHistory, type History } from './history.ts';
import { readIndexCsv, readIndexJson, type BarSettings } from './index-values.ts';
import { hasHeading, Sheet } from './sheet.ts';
import type { Spelling } from './stamps.ts';

export type MarketSettings = Spelling & BarSettings;

const MARKET_FILE = /\.(txt|csv|tsv|prn|json)$/i;
const SYMBOLS_SHOWN = 12;

/** What tells one file from another, by whatever path it is reached. */
export async function identityOf(path: string): Promise<string | undefined> {
  const found = await stat(path, { bigint: true }).catch(() => undefined);
  return found && `${found.dev}:${found.ino}`;
}

export async function namesIn(folder: string): Promise<string[]> {
  const names = await readdir(folder).catch((error: unknown) => Promise.reject(cannot('read', folder, error)));
  return names.sort();
}

/** Undefined if the file holds neither bars nor index values. */
async function readMarketFile(
  path: string,
  settings: MarketSettings,
  symbol = parse(path).name,
): Promise<History[] | undefined> {
  const text = await readText(path);
  if (/^\s*[[{]/.test(text)) return readIndexJson(path, text, settings);
  const sheet = new Sheet(path, text, settings.decimal);
  const header = sheet.findHeader(['msa']);
  if (header && !hasHeading(header, ['close'])) return readIndexCsv(sheet, header, settings);
  const history = readHistory(sheet, path === '-' ? 'stdin' : symbol, settings);
  if (history && (settings.value ?? settings.period)) {
    throw new UsageError(`--value and --period make bars of index values, and ${path} holds bars already`);
  }
  return history && [history];
}

export async function requireMarketFile(path: string, settings: MarketSettings, symbol?: string): Promise<History[]> {
  const markets = await readMarketFile(path, settings, symbol);
  if (!markets)
    throw new InputError(
      `${path} holds no bars. Expected lines of date, open, high, low, close and volume, or what ppsf index prints as CSV or JSON`,
    );
  return markets;
}

async function readFolder(
  folder: string,
  settings: MarketSettings,
  others: (string | undefined)[],
): Promise<History[]> {
  const markets: History[] = [];
  for (const name of await namesIn(folder)) {
    const path = join(folder, name);
    if (name.startsWith('.') || others.includes((await identityOf(path)) ?? path)) continue;
    const found = MARKET_FILE.test(name) ? await readMarketFile(path, settings) : undefined;
    if (found) markets.push(...found);
    else
      console.warn(
        `${path} is passed over: ${MARKET_FILE.test(name) ? 'it holds no bars' : 'it is not a .txt, .csv, .tsv, .prn or .json file'}.`,
      );
  }
  if (markets.length === 0) throw new InputError(`${folder} holds no market`);
  return markets;
}

/** `others` are files that may lie among the markets and serve another end, such as the variable list. */
export async function readMarkets(paths: string[], settings: MarketSettings, others: string[]): Promise<History[]> {
  const identities = await Promise.all(others.map(identityOf));
  const markets: History[] = [];
  for (const path of paths) {
    const isFolder = path !== '-' && (await stat(path).catch(() => undefined))?.isDirectory();
    markets.push(...(await (isFolder ? readFolder(path, settings, identities) : requireMarketFile(path, settings))));
  }
  return markets;
}

/** Takes the indexes out of the markets. Symbols ignore case. */
export function splitIndexes(
  all: History[],
  symbols: (string | undefined)[],
): { markets: History[]; indexes: (History | undefined)[] } {
  const bySymbol = groupBy(all, ({ symbol }) => symbol.toUpperCase());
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
