import { InputError } from '../../support/errors.ts';
import type { Cell, Row } from '../cell.ts';
import { tooManyColumns, tooManyRows } from '../limits.ts';
import type { ReadOptions } from '../read-options.ts';
import { detach } from '../remembering.ts';
import { chooseTable } from './choose-table.ts';
import { isFirstSale, isWholeHeader, numberedHeader } from './header.ts';
import { lineElements, listElements, parseJson, type Element } from './json-lists.ts';
import type { Source } from './source.ts';
import { NESTED, widthFault, type Table } from './table.ts';

const MAX_DEPTH = 4;
const MAX_LISTS = 1000;
/** Socrata, pandas and CKAN name the columns of rows that are arrays in a list under one of these keys. */
const HEADER_KEYS = ['columns', 'fields', 'headers', 'header'];

export const isJson = (head: string): boolean => /^\s*(\{\s*["}]|\[\s*([{["\]]|$))/.test(head);

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

function cellOf(value: unknown): Cell {
  if (typeof value === 'string' || typeof value === 'number') return value;
  if (typeof value === 'boolean') return String(value);
  return value === null || value === undefined ? '' : NESTED;
}

/** Visits a record's values. One in a nested object is headed by its path, such as `attributes.price`. */
function eachField(record: object, visit: (path: string, value: unknown) => void, prefix = '', depth = 1): void {
  for (const [key, value] of Object.entries(record)) {
    if (isRecord(value) && depth < MAX_DEPTH) eachField(value, visit, `${prefix}${key}.`, depth + 1);
    else visit(prefix + key, value);
  }
}

function isJsonLines(head: string, options: ReadOptions): boolean {
  const values = head
    .split('\n')
    .filter((line) => line.trim())
    .slice(0, 20)
    .map(parseJson);
  const whole = values.filter((value) => typeof value === 'object');
  if (values.length > 1) return values[0] !== undefined || whole.length > values.length / 2;
  const paths: string[] = [];
  if (isRecord(values[0])) eachField(values[0], (path) => paths.push(path));
  return isWholeHeader(paths, options);
}

interface List {
  key: string;
  line: number;
  /** Every path in any of its records, with its column: exports leave out the fields that are null. */
  paths: Map<string, number>;
  /** Its first element, where that is an array. */
  first?: string[];
  /** Its elements as the names of columns, under a key of `HEADER_KEYS`. */
  names: string[];
}

async function surveyLists(
  source: Source,
  elements: AsyncIterable<Element[]>,
  isDocument: boolean,
): Promise<Map<number, List>> {
  const { name, limits } = source;
  const lists = new Map<number, List>();
  let count = 0;
  for await (const batch of elements) {
    for (const { list: index, key, line, text } of batch) {
      const value = parseJson(text);
      // In a document, an element that is not JSON may be several records run together.
      if (value === undefined && isDocument) throw new InputError(`${name}:${line}: the JSON is damaged`);
      let list = lists.get(index);
      if (!list) {
        if (lists.size === MAX_LISTS) throw new InputError(`${name}:${line}: expected one list of records, not many`);
        const first = Array.isArray(value) ? value.map((cell) => String(cellOf(cell))) : undefined;
        lists.set(index, (list = { key, line, paths: new Map(), first, names: [] }));
      }
      const { paths, names } = list;
      if (HEADER_KEYS.includes(key)) names.push(String(cellOf(isRecord(value) ? (value.name ?? value.id) : value)));
      if (isRecord(value)) eachField(value, (path) => paths.has(path) || paths.set(detach(path), paths.size));
      const width = Math.max(paths.size, names.length, list.first?.length ?? 0);
      if (width > limits.columns) throw tooManyColumns(source, line);
      // A document may hold other lists as long as that of its records, such as the index of pandas.
      if (++count > 2 * limits.rows + limits.columns) throw tooManyRows(source);
    }
  }
  return lists;
}

function rowOf({ line, text }: Element, { paths }: List, width: number): Row {
  const value = parseJson(text);
  if (paths.size > 0 && isRecord(value)) {
    const cells = Array<Cell>(width).fill('');
    eachField(value, (path, field) => (cells[paths.get(path) ?? width] = cellOf(field)));
    return { line, cells };
  }
  if (paths.size === 0 && Array.isArray(value)) {
    const cells = value.map(cellOf);
    return { line, cells, fault: cells.length === width ? undefined : widthFault(cells, width) };
  }
  return { line, cells: [text.trim()], fault: value === undefined ? 'the row is not JSON' : 'the row is not a record' };
}

/** JSON Lines, or a document with a list of records at any depth. `head` is the start of the text. */
export async function openJson(source: Source, head: string, options: ReadOptions): Promise<Table | undefined> {
  const notes: string[] = [];
  const isDocument = !isJsonLines(head, options);
  const elements = isDocument ? listElements : lineElements;
  const lists = await surveyLists(
    source,
    elements(source, (wrapper) => {
      if (/"exceededTransferLimit"\s*:\s*true|"@odata\.nextLink"\s*:\s*"/.test(wrapper)) {
        notes.push('the JSON says that it is one page of a longer result');
      }
    }),
    isDocument,
  );

  function tableOf(index: number, list: List): Table | undefined {
    const named = [...lists.values()].find(({ names }) => names.length === list.first?.length)?.names;
    const first = list.first && isFirstSale(list.first, options) ? numberedHeader(list.first.length) : list.first;
    const header = list.paths.size > 0 ? [...list.paths.keys()] : (named ?? first);
    if (!header) return undefined;
    async function* rows(width: number): AsyncGenerator<Row[]> {
      let skip = header === list.first ? 1 : 0;
      for await (const batch of elements(source)) {
        yield batch.filter((element) => element.list === index && skip-- <= 0).map((one) => rowOf(one, list, width));
      }
    }
    return { header, line: list.line, rows: () => rows(header.length), notes };
  }

  const tables = [...lists].flatMap(([index, list]) => {
    const table = HEADER_KEYS.includes(list.key) ? undefined : tableOf(index, list);
    return table ? [{ name: list.key, open: () => Promise.resolve(table) }] : [];
  });
  if (tables.length === 0) throw new InputError(`${source.name}: the JSON holds no list of records`);
  return chooseTable(source.name, 'list', tables, tables.length > 1 ? options : { ...options, sheet: undefined });
}
