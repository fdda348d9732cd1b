// A TSSB script: the commands that say what to read, compute and write.
import { dirname, isAbsolute, join } from 'node:path';
import { LIMITS } from '../indicators/index.ts';
import { quote } from '../indicators/language/words.ts';
import { InputError, type Warn } from '../support/errors.ts';
import type { Spelling } from './stamps.ts';

export interface Script extends Pick<Spelling, 'dateOrder' | 'intraday'> {
  marketList: string;
  /** Any file in the histories' folder, with their extension. */
  histories: string;
  variableList: string;
  databases: string[];
  /** Index 1 first. */
  indexes: (string | undefined)[];
  clean?: number;
  removeZeroVolume?: boolean;
}

type Setting = Partial<Omit<Script, 'databases' | 'indexes'>>;
type Effect = Setting | { database: string } | { index: number; symbol: string };

interface Command {
  /** How a statement of this kind opens. */
  opening: string;
  form: string;
  /** What must follow the opening. */
  rest: RegExp;
  /** Undefined if a value is out of range. `file` is the first argument, as a path. */
  effect: (argument: string[], file: string) => Effect | undefined;
}

const fileCommand = (opening: string, effect: (file: string) => Effect): Command => ({
  opening,
  form: `${opening} "file"`,
  rest: /^"([^"]+)"$/,
  effect: (_, file) => effect(file),
});

const COMMANDS: Command[] = [
  fileCommand('READ MARKET LIST', (marketList) => ({ marketList })),
  fileCommand('READ MARKET HISTORIES', (histories) => ({ histories })),
  fileCommand('READ VARIABLE LIST', (variableList) => ({ variableList })),
  fileCommand('WRITE DATABASE', (database) => ({ database })),
  {
    opening: 'INTRADAY BY',
    form: 'INTRADAY BY MINUTE or SECOND',
    rest: /^(MINUTE|SECOND)$/i,
    effect: ([unit]) => ({ intraday: /^m/i.test(unit) ? 'minute' : 'second' }),
  },
  {
    opening: 'MARKET DATE FORMAT',
    form: 'MARKET DATE FORMAT YYMMDD, M_D_YYYY or AUTOMATIC',
    rest: /^(YYMMDD|M_D_YYYY|AUTOMATIC)$/i,
    effect: ([format]) => ({ dateOrder: /^y/i.test(format) ? 'ymd' : /^m/i.test(format) ? 'mdy' : 'automatic' }),
  },
  { opening: 'REMOVE ZERO VOLUME', form: 'REMOVE ZERO VOLUME', rest: /^$/, effect: () => ({ removeZeroVolume: true }) },
  {
    opening: 'CLEAN RAW DATA',
    form: 'CLEAN RAW DATA f, with f over 0 and under 1',
    rest: /^(0?\.\d+)$/,
    effect: ([f]) => (Number(f) > 0 ? { clean: Number(f) } : undefined),
  },
  {
    opening: 'INDEX',
    form: `INDEX IS SYMBOL or INDEX k IS SYMBOL, with k from 1 to ${LIMITS.indexes}`,
    rest: /^(\d*)\s*IS\s+"?([^\s"]+)"?$/i,
    effect: ([k, symbol]) =>
      k === '' || (Number(k) >= 1 && Number(k) <= LIMITS.indexes) ? { index: Number(k || 1), symbol } : undefined,
  },
];

const openingPattern = ({ opening }: Command): string => `${opening.replaceAll(' ', '\\s+')}(?![a-z_])`;
/** A line that opens a known command. */
const COMMAND_LINE = new RegExp(`^[ \\t]*(${COMMANDS.map(openingPattern).join('|')})`, 'im');

/** Of the commands' first words, only INDEX can open a line of a variable list. */
export const isScript = (text: string): boolean =>
  text.split('\n').some((line) => COMMAND_LINE.test(line) && !/^\s*INDEX(?![\s\d]+IS\s)/i.test(line));

/** Each statement, less its comments and its semicolon. */
function statementsIn(text: string, fail: (line: number, message: string) => never): { line: number; text: string }[] {
  const statements: { line: number; text: string }[] = [];
  let line = 1;
  let open = { line, text: '' };
  for (const [token] of text.matchAll(/"[^"\n]*"|\/\/.*|\/\*[^]*?(?:\*\/|$)|[^]/g)) {
    if (open.text === '') open.line = line;
    if (token === '"') fail(line, 'a quotation mark is not closed');
    if (token.startsWith('/*') && !token.endsWith('*/')) fail(line, 'a comment is not closed');
    if (token !== ';') open.text += /^\/[/*]/.test(token) ? open.text && ' ' : open.text === '' ? token.trim() : token;
    else if (open.text !== '') {
      statements.push({ line: open.line, text: open.text.trimEnd() });
      open = { line, text: '' };
    }
    line += token.split('\n').length - 1;
  }
  if (open.text !== '') fail(open.line, `expected ";" after ${quote(open.text.trimEnd())}`);
  return statements;
}

export function parseScript(path: string, source: string, warn: Warn): Script {
  const fail = (line: number, message: string): never => {
    throw new InputError(`${path}:${line}: ${message}`);
  };
  const locate = (file = ''): string => (isAbsolute(file) ? file : join(dirname(path), file.replaceAll('\\', '/')));
  const settings: Setting = {};
  const databases: string[] = [];
  const indexes: Script['indexes'] = [];
  // Word processors curl quotation marks.
  for (const { line, text } of statementsIn(source.replace(/[“”]/g, '"'), fail)) {
    const [firstLine, ...later] = text.split('\n');
    if (COMMAND_LINE.test(later.join('\n'))) fail(line, `expected ";" after ${quote(firstLine.trim())}`);
    const command = COMMANDS.find((it) => new RegExp(`^${openingPattern(it)}`, 'i').test(text));
    if (!command) {
      warn(`${path}:${line}: ${quote(firstLine.trim())} is passed over: it is not a command that ppsf runs.`);
      continue;
    }
    const argument = command.rest.exec(text.replace(COMMAND_LINE, '').trim())?.slice(1);
    const effect =
      (argument && command.effect(argument, locate(argument[0]))) ??
      fail(line, `expected ${command.form}; got ${quote(text)}`);
    if ('database' in effect) {
      if (!settings.variableList) fail(line, 'WRITE DATABASE must come after READ VARIABLE LIST');
      databases.push(effect.database);
    } else if ('index' in effect ? indexes[effect.index - 1] : Object.keys(effect)[0] in settings) {
      fail(line, `${'index' in effect ? `index ${effect.index}` : command.opening} is given twice`);
    } else if (settings.variableList) fail(line, `${command.opening} must come before READ VARIABLE LIST`);
    else if ('index' in effect) indexes[effect.index - 1] = effect.symbol;
    else Object.assign(settings, effect);
  }
  const lacking = (command: string): never => {
    throw new InputError(`${path} has no ${command} command`);
  };
  return {
    ...settings,
    marketList: settings.marketList ?? lacking('READ MARKET LIST'),
    histories: settings.histories ?? lacking('READ MARKET HISTORIES'),
    variableList: settings.variableList ?? lacking('READ VARIABLE LIST'),
    databases,
    indexes,
  };
}
