import { pipeline } from 'node:stream/promises';
import { withFilter } from '../../shared/bars/filter.ts';
import { withoutZeroVolume, type History } from '../../shared/bars/history.ts';
import { splitIndexes } from '../../shared/bars/indexes.ts';
import { FORMATS, keyColumns } from '../../shared/bars/result.ts';
import { isScript, parseScript } from '../../shared/bars/script.ts';
import {
  checkVariables,
  computeVariables,
  LIMITS,
  parseVariables,
  type Computed,
  type Problem,
  type Variable,
} from '../../shared/indicators/index.ts';
import { InputError, UsageError } from '../../shared/support/errors.ts';
import { readText } from '../files/text.ts';
import { readMarkets, readSheet, requireMarketFile, type MarketSettings } from './markets.ts';
import { findFile, historyFiles, writeDatabase } from './script-files.ts';

export interface Flags extends MarketSettings {
  markets?: string[];
  index?: (string | undefined)[];
  clean?: number;
  removeZeroVolume?: boolean;
  filter?: string;
  filterColumn?: string;
  maxSteps?: number;
  format?: keyof typeof FORMATS;
}

/** Ample for a list of the greatest length, in any encoding. */
const MAX_LIST_BYTES = 2 ** 20;
/** What a script says for itself. */
const SCRIPT_FLAGS = {
  markets: '--markets',
  index: '--index',
  clean: '--clean',
  removeZeroVolume: '--remove-zero-volume',
};

interface List {
  path: string;
  variables: Variable[];
}

const locate = (path: string, { line, column, message }: Problem): string => `${path}:${line}:${column}: ${message}`;

function refuse(path: string, problems: Problem[]): void {
  const lines = problems.map((problem) => locate(path, problem));
  if (lines.length > 0)
    throw new InputError(lines.length === 1 ? lines[0] : [`${lines.length} errors`, ...lines].join('\n'));
}

function listIn(path: string, text: string): List {
  const { variables, errors, warnings } = parseVariables(text);
  for (const warning of warnings) console.warn(locate(path, warning));
  refuse(path, errors);
  return { path, variables };
}

function report({ variables, markets }: Computed): void {
  const tell = (what: string, names: string[]): void => {
    if (names.length > 0) console.warn(`${what}: ${names.join(', ')}`);
  };
  const isEmpty = (series: Float64Array): boolean => series.every(Number.isNaN);
  tell(
    'These read the future',
    variables.filter(({ future }) => future).map(({ name }) => name),
  );
  tell(
    'These have no value in any market',
    variables.filter((_, i) => markets.every(({ values }) => isEmpty(values[i]))).map(({ name }) => name),
  );
  tell(
    'These markets have no value',
    markets.filter(({ values }) => values.every(isEmpty)).map(({ symbol }) => symbol),
  );
  for (const { symbol, selections } of markets) {
    for (const { variable, meanRSquared, candidates } of selections) {
      tell(
        `${variable} in ${symbol}, mean R² ${meanRSquared.toFixed(3)}`,
        candidates.map(({ name, percent }) => `${name} ${percent.toFixed(1)}%`),
      );
    }
  }
}

async function compute({ path, variables }: List, all: History[], flags: Flags): Promise<[History[], Computed]> {
  const split = splitIndexes(flags.removeZeroVolume ? all.map(withoutZeroVolume) : all, flags.index ?? []);
  const emptied = split.indexes.find((index) => index?.time.length === 0);
  if (emptied) console.warn(`The index ${emptied.symbol} has no bars${flags.removeZeroVolume ? ' with volume' : ''}.`);
  const markets =
    flags.filter === undefined ? split.markets : withFilter(split.markets, await readSheet(flags.filter, flags), flags);
  const options = { indexes: split.indexes, clean: flags.clean, maxSteps: flags.maxSteps };
  const keys = keyColumns(markets).map((key) => key.toUpperCase());
  const clashes = variables
    .filter(({ name }) => keys.includes(name.toUpperCase()))
    .map(({ name, line }) => ({ line, column: 1, message: `the name ${name} is taken by a column of the result` }));
  refuse(path, [...clashes, ...checkVariables(variables, markets, options)]);
  const computed = computeVariables(variables, markets, options);
  report(computed);
  return [markets, computed];
}

const print = (result: [History[], Computed], format: Flags['format'] = 'csv'): Promise<void> =>
  pipeline(FORMATS[format](...result, console.warn), process.stdout, { end: false });

async function runScript(path: string, text: string, flags: Flags): Promise<void> {
  const clash = Object.entries(SCRIPT_FLAGS).find(([key]) => key in flags);
  if (clash) throw new UsageError(`${path} is a script, which has its own command for ${clash[1]}`);
  const script = parseScript(path, text, console.warn);
  const listPath = await findFile(script.variableList);
  const list = listIn(listPath, await readText(listPath, MAX_LIST_BYTES));
  const files = await historyFiles(script);
  const markets: History[] = [];
  for (const file of files) markets.push(...(await requireMarketFile(file.path, { ...flags, ...script }, file.symbol)));
  const result = await compute(list, markets, {
    ...flags,
    index: script.indexes,
    clean: script.clean,
    removeZeroVolume: script.removeZeroVolume,
  });
  const inputs = [
    path,
    listPath,
    await findFile(script.marketList),
    flags.filter ?? path,
    ...files.map((file) => file.path),
  ];
  for (const database of script.databases) await writeDatabase(database, FORMATS.tssb(...result, console.warn), inputs);
  if (flags.format ?? script.databases.length === 0) await print(result, flags.format);
}

export async function runIndicators(path: string, flags: Flags): Promise<void> {
  if (flags.filterColumn !== undefined && flags.filter === undefined)
    throw new UsageError('--filter-column needs --filter');
  if (flags.index && flags.index.length > LIMITS.indexes)
    throw new UsageError(`--index may be given ${LIMITS.indexes} times at most`);
  if ([path, flags.filter, ...(flags.markets ?? [])].filter((it) => it === '-').length > 1)
    throw new UsageError('Only one file can be standard input');
  const text = await readText(path, MAX_LIST_BYTES);
  if (isScript(text)) return runScript(path, text, flags);
  if (!flags.markets) throw new UsageError('A variable list needs --markets, with a folder or a file of bars');
  const list = listIn(path, text);
  const markets = await readMarkets(flags.markets, flags, [path, flags.filter ?? path]);
  await print(await compute(list, markets, flags), flags.format);
}
