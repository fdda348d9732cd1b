// A text file as rows of cells, whatever separates them.
import Papa from 'papaparse';
import { quote } from '../indicators/language/words.ts';
import { InputError, type Warn } from '../support/errors.ts';

export interface Row {
  line: number;
  cells: string[];
}

export const DECIMAL_MARKS = ['point', 'comma'] as const;
export type DecimalMark = (typeof DECIMAL_MARKS)[number];

/** A header, or the first bar, is looked for this far down. */
const HEAD_ROWS = 30;
const HAS_DATE = /\b(\d{6}|\d{8}|\d{1,4}([-/.])\d\d?\2\d{1,4})(\b|T)/;
const PLAIN_NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const GROUPED = { point: /^[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/, comma: /^[+-]?[1-9]\d{0,2}([.\s]\d{3})+(,\d*)?$/ };

export const startsWithDate = (cell: string): boolean => HAS_DATE.exec(cell)?.index === 0;

/** Undefined where any amount of white space separates the cells. */
function delimiterOf(head: string[]): string | undefined {
  // A title may hold a date too, so the last such line is the surest sample.
  const sample = (head.findLast((line) => HAS_DATE.test(line)) ?? head.at(-1) ?? '').replace(/"[^"]*"/g, '""');
  const words = sample.trim().split(/\s+/);
  const onlyNumbers =
    words.length > 2 && !words[0].includes(',') && words.every((word) => /^\d([\d.,:/-]*\d)?$/.test(word));
  if (onlyNumbers && (!sample.includes('\t') || startsWithDate(head[0].trim()))) return undefined;
  return ['\t', ';', '|', ','].find((delimiter) => sample.includes(delimiter));
}

/** `Close/Last` and `<CLOSE>` become `closelast` and `close`. */
const headerKey = (cell: string): string => cell.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');

export const hasHeading = ({ cells }: Row, keys: readonly string[]): boolean =>
  cells.some((cell) => keys.includes(headerKey(cell)));

export class Sheet {
  readonly path: string;
  /** Those with any content, and not opening with `#`. */
  readonly rows: Row[] = [];
  readonly #decimal: DecimalMark | undefined;
  readonly #warn: Warn;

  constructor(path: string, text: string, warn: Warn, decimal?: DecimalMark) {
    this.#warn = warn;
    this.path = path;
    this.#decimal = decimal;
    const head = text.split('\n', 10 * HEAD_ROWS).filter((line) => !line.startsWith('#') && /\w/.test(line));
    const delimiter = delimiterOf(head.slice(0, HEAD_ROWS));
    let line = 1;
    const add = (cells: string[]): void => {
      const row = { line, cells: cells.map((cell) => cell.trim()) };
      if (row.cells.some(Boolean) && !row.cells[0].startsWith('#')) this.rows.push(row);
      line += cells.reduce((lines, cell) => lines + (cell.includes('\n') ? cell.split('\n').length - 1 : 0), 1);
    };
    if (delimiter === undefined) for (const content of text.split('\n')) add(content.trim().split(/\s+/));
    else {
      Papa.parse<string[]>(text, {
        delimiter,
        newline: '\n',
        step: ({ data, errors }) =>
          errors.length > 0 ? this.fail({ line }, 'a quotation mark is out of place') : add(data),
      });
    }
  }

  get head(): Row[] {
    return this.rows.slice(0, HEAD_ROWS);
  }

  fail({ line }: Pick<Row, 'line'>, message: string): never {
    throw new InputError(`${this.path}:${line}: ${message}`);
  }

  warn(message: string, row?: Row): void {
    this.#warn(`${this.path}${row ? `:${row.line}` : ''}: ${message}`);
  }

  /** The first row with a cell that is one of `keys`. */
  findHeader(keys: readonly string[]): Row | undefined {
    return this.head.find((row) => hasHeading(row, keys));
  }

  /** The column headed by the first of `keys` that heads any. */
  columnOf(header: Row, keys: readonly string[]): number | undefined {
    const found = header.cells.map(headerKey);
    const key = keys.find((it) => found.includes(it));
    if (key === undefined) return undefined;
    if (found.indexOf(key) !== found.lastIndexOf(key)) this.fail(header, `two columns are headed ${key}`);
    return found.indexOf(key);
  }

  requireColumn(header: Row, keys: readonly string[]): number {
    return this.columnOf(header, keys) ?? this.fail(header, `no column is headed ${keys[0]}`);
  }

  /** The rows under `header`. One of another width would be read askew, so it is an error. */
  body(header: Row): Row[] {
    const width = header.cells.findLastIndex(Boolean) + 1;
    const rows = this.rows.filter(({ line }) => line > header.line);
    const odd = rows.find(({ cells }) => cells.length < width || cells.findLastIndex(Boolean) >= header.cells.length);
    if (odd) this.fail(odd, `expected ${width} cells, as in the header; got ${odd.cells.length}`);
    return rows;
  }

  number(row: Row, column: number, what: string): number {
    const cell = row.cells[column];
    let text = cell.startsWith('$') ? cell.slice(1) : cell;
    if (this.#decimal === 'comma') {
      text = GROUPED.comma.test(text) ? text.replace(/[.\s]/g, '') : text.replace('.', '?');
      text = text.replace(',', '.');
    } else if (GROUPED.point.test(text) && (this.#decimal === 'point' || /,.*[,.]/.test(text))) {
      text = text.replaceAll(',', '');
    }
    if (PLAIN_NUMBER.test(text) && Number.isFinite(Number(text))) return Number(text);
    const fix = /^[$+-]?\d[\d.,\s]*$/.test(cell)
      ? '. Say how numbers are written, with --decimal point or --decimal comma'
      : '';
    return this.fail(row, `expected a number for ${what}, got ${quote(cell)}${fix}`);
  }
}
