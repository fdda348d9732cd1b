import { VariableListError, type Problem } from '../errors.ts';
import { readsFuture } from '../families/table.ts';
import { LIMITS } from '../limits.ts';
import { indexReadBy, type Definition } from './definition.ts';
import { nearestFamily } from './nearest.ts';
import { familyText, parseDefinition } from './parse-definition.ts';
import { LineError, quote, Words } from './words.ts';

/** One line of a variable list. It is plain data, and may be stored as JSON. */
export interface Variable {
  name: string;
  /** What follows the name, as written, less any comment. */
  definition: string;
  family: string;
  /** Whether a value depends on later bars. Such a variable is a target, and never a predictor. */
  future: boolean;
  /** The indexes that it reads, counting from 1. */
  indexes: number[];
  /** Where the definition starts. */
  line: number;
  column: number;
}

export interface VariableList {
  /** Those whose lines have no error. */
  variables: Variable[];
  errors: Problem[];
  warnings: Problem[];
}

const TSSB_NAME = /^[a-z_]\w{0,14}$/i;

type Place = Pick<Variable, 'definition' | 'line' | 'column'>;

function problemOf(error: unknown, { definition, line, column }: Place): Problem {
  if (!(error instanceof LineError)) throw error;
  const text = familyText(new Words(definition, column));
  return { line, column: error.column, message: error.message, ...(text && { nearestFamily: nearestFamily(text) }) };
}

export function definitionOf(variable: Place): Definition {
  try {
    return parseDefinition(new Words(variable.definition, variable.column));
  } catch (error) {
    throw new VariableListError([problemOf(error, variable)]);
  }
}

/** What is wrong with a name, if anything. `firstUse` is the line that already has it. */
function faultOf(name: string, firstUse: number | undefined): string | undefined {
  if (name === '') return 'expected a name and a colon before the definition, as in "TREND: LINEAR PER ATR 20 250"';
  if (!/^\w+$/.test(name)) return `a name has only the letters A to Z, digits and "_"; got ${quote(name)}`;
  if (name.length > LIMITS.nameLength) return `a name has at most ${LIMITS.nameLength} characters; got ${name.length}`;
  return firstUse === undefined ? undefined : `the name ${name} is already used on line ${firstUse}`;
}

/** Reads a variable list. A bad list does not throw: every line that is wrong has an entry in `errors`. */
export function parseVariables(text: string): VariableList {
  const list: VariableList = { variables: [], errors: [], warnings: [] };
  const refuse = (line: number, message: string): VariableList => ({ ...list, errors: [{ line, column: 1, message }] });
  if (text.length > LIMITS.listLength) {
    return refuse(1, `a list has at most ${LIMITS.listLength} characters; got ${text.length}`);
  }
  const lines = text
    .replace(/^\uFEFF/, '')
    .split(/\r\n|\r|\n/)
    .map((content, i) => ({ content: content.split(';', 1)[0].trimEnd(), line: i + 1 }))
    .filter(({ content }) => content !== '');
  if (lines.length === 0) return refuse(1, 'the list defines no variable');
  if (lines.length > LIMITS.variables) {
    return refuse(
      lines[LIMITS.variables].line,
      `a list has at most ${LIMITS.variables} variables; got ${lines.length}`,
    );
  }

  const firstUses = new Map<string, number>();
  for (const { content, line } of lines) {
    const colon = content.indexOf(':');
    const name = content.slice(0, Math.max(0, colon)).trim();
    const nameColumn = content.search(/\S/) + 1;
    const definition = content.slice(colon + 1).trimStart();
    const place = { definition, line, column: content.length - definition.length + 1 };
    const warn = (column: number, message: string): void => void list.warnings.push({ line, column, message });

    const fault = faultOf(name, firstUses.get(name.toUpperCase()));
    if (fault) list.errors.push(problemOf(new LineError(nameColumn, fault), place));
    else firstUses.set(name.toUpperCase(), line);
    if (name === '') continue;
    try {
      const parsed = parseDefinition(new Words(definition, place.column));
      if (fault) continue;
      const { family } = parsed;
      const index = indexReadBy(parsed);
      list.variables.push({
        name,
        family: family.name,
        future: readsFuture(family),
        indexes: index ? [index] : [],
        ...place,
      });
      if (!TSSB_NAME.test(name))
        warn(nameColumn, `TSSB would refuse the name ${name}: it allows 15 characters, and no leading digit`);
      if (family.wantsHistory && !parsed.history)
        warn(place.column, `${family.name} drifts with the market; consider adding ": NORMALIZE 250"`);
    } catch (error) {
      list.errors.push(problemOf(error, place));
    }
  }
  return list;
}
