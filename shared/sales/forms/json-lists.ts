import { InputError } from '../../support/errors.ts';
import { formatCount, rowTooLong } from '../limits.ts';
import type { Source } from './source.ts';
import { linesOf, textChunks } from './text.ts';

/** One element of a list of records. */
export interface Element {
  /** Counts the lists of the document from 0. */
  list: number;
  /** The key that holds the list. */
  key: string;
  line: number;
  text: string;
}

function parseStrictly(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** Undefined for text that is not JSON. Python writes a missing number as NaN, which is taken for null. */
export function parseJson(text: string): unknown {
  const value = parseStrictly(text);
  if (value !== undefined || !/NaN|Infinity/.test(text)) return value;
  return parseStrictly(
    text.replace(/"[^"\\]*(?:\\.[^"\\]*)*"?|NaN|-?Infinity/gs, (found) => (found.startsWith('"') ? found : 'null')),
  );
}

/** JSON Lines, as one list. */
export async function* lineElements(source: Source): AsyncGenerator<Element[]> {
  let line = 0;
  for await (const lines of linesOf(source)) {
    yield lines.map((text) => ({ list: 0, key: '', line: ++line, text })).filter(({ text }) => text.trim());
  }
}

/**
 * Cuts the elements out of each outermost array of a JSON document, with their lines, holding one at a time.
 * It only finds their ends. `JSON.parse` judges each of them, and the wrapper that is left goes to `onWrapper`.
 */
export async function* listElements(source: Source, onWrapper?: (text: string) => void): AsyncGenerator<Element[]> {
  const { name, limits } = source;
  let [wrapper, held, key] = ['', '', ''];
  let [list, depth, line, firstLine] = [-1, 0, 1, 0];
  let [inString, escaped] = [false, false];

  for await (const chunk of textChunks(source)) {
    const elements: Element[] = [];
    let from = 0;
    for (let at = 0; at < chunk.length; at++) {
      const character = chunk[at];
      if (character === '\n') line++;
      else if (inString) {
        inString = escaped || character !== '"';
        escaped = !escaped && character === '\\';
      } else if (depth === 0) {
        inString = character === '"';
        if (character !== '[') continue;
        wrapper += chunk.slice(from, at + 1);
        key = /"([^"]*)"\s*:\s*\[$/.exec(wrapper.slice(-200))?.[1] ?? '';
        [list, depth, from] = [list + 1, 1, at + 1];
      } else if (depth === 1 && (character === ',' || character === ']')) {
        const text = held + chunk.slice(from, at);
        if (text.length > limits.rowCharacters) throw rowTooLong(source, firstLine || line);
        if (firstLine) elements.push({ list, key, line: firstLine, text });
        [held, firstLine] = ['', 0];
        [depth, from] = character === ',' ? [1, at + 1] : [0, at];
      } else if (character !== ' ' && character !== '\t') {
        firstLine ||= line;
        if (character === '"') inString = true;
        else if (character === '{' || character === '[') depth++;
        else if (depth > 1 && (character === '}' || character === ']')) depth--;
      }
    }
    if (depth > 0) held += chunk.slice(from);
    else wrapper += chunk.slice(from);
    if (held.length > limits.rowCharacters) throw rowTooLong(source, firstLine || line);
    if (wrapper.length > limits.rowCharacters) {
      throw new InputError(
        `${name}:${line}: the JSON is over the limit of ${formatCount(limits.rowCharacters)} characters outside ` +
          'its lists. Expected a list of records.',
      );
    }
    yield elements;
  }
  if (parseJson(wrapper) === undefined) throw new InputError(`${name}:${line}: the JSON is damaged or cut short`);
  onWrapper?.(wrapper);
}
