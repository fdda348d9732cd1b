import { InputError } from '../../errors.ts';
import { type Cell, clip, isBlank, quoteAll, type Row } from '../cell.ts';
import { headerScore, REQUIRED_ROLES } from '../columns/roles.ts';
import type { ReadOptions } from '../read-options.ts';

/** How many rows are searched for the header, and then studied for their width. */
const SAMPLE_ROWS = 200;

/** A file's rows under its header, whatever its form. */
export interface Table {
  header: string[];
  /** The header's line. */
  line: number;
  /** Batches of the rows that are not blank. A row without a fault has a cell for each header. */
  rows: () => AsyncIterable<Row[]>;
  /** A workbook whose date serials count from 1904. */
  date1904?: boolean;
  notes?: string[];
}

export async function sampleOf(rows: AsyncIterable<Row[]>): Promise<Row[]> {
  const sample: Row[] = [];
  for await (const batch of rows) {
    sample.push(...batch.slice(0, SAMPLE_ROWS - sample.length));
    if (sample.length === SAMPLE_ROWS) break;
  }
  return sample;
}

export const greatest = <Item>(items: readonly Item[], scoreOf: (item: Item) => number): Item | undefined => {
  const scores = items.map(scoreOf);
  return items[scores.indexOf(scores.reduce((most, score) => Math.max(most, score), -Infinity))];
};

/** The width that most of these rows have. */
export function usualWidth(rows: readonly Row[]): number | undefined {
  const widths = rows.map(({ cells }) => cells.length);
  return greatest(widths, (width) => widths.filter((other) => other === width).length);
}

/** How much a row looks like the header: by the roles it names, and short of all of them, by its width too. */
export function headerRank(cells: readonly Cell[], options: ReadOptions): number {
  const score = headerScore(cells.map(String), options);
  return score === REQUIRED_ROLES.length ? score : score + 1 - 1 / (1 + cells.filter((cell) => cell !== '').length);
}

export const isWholeHeader = (cells: readonly Cell[], options: ReadOptions): boolean =>
  headerScore(cells.map(String), options) === REQUIRED_ROLES.length;

/** A header written over two rows is read as one, or `Lot` above `Sq Ft` would pass for a living area. */
function withRowAbove(header: Row, above: Row | undefined, options: ReadOptions): Row {
  if (above?.line !== header.line - 1 || above.cells.filter((cell) => !isBlank(cell)).length < 2) return header;
  const cells = header.cells.map((cell, at) => `${above.cells.at(at) ?? ''} ${cell}`.trim());
  return isWholeHeader(cells, options) ? { ...header, cells } : header;
}

/** The first row that names a date, a price and an area. Failing that the likeliest, for the refusal to quote. */
export function findHeader(sample: readonly Row[], options: ReadOptions): Row | undefined {
  const at = sample.findIndex(({ cells }) => isWholeHeader(cells, options));
  if (at < 0) return greatest(sample, ({ cells }) => headerRank(cells, options));
  return withRowAbove(sample[at], sample[at - 1], options);
}

export const widthFault = (cells: readonly Cell[], width: number): string =>
  `the row has ${cells.length} ${cells.length === 1 ? 'field' : 'fields'}, not ${width}`;

/** A sheet of a workbook, a file in an archive or a list in a JSON document. */
export interface Part {
  name: string;
  hidden?: boolean;
  /** Undefined when the part is empty. */
  open: () => Promise<Table | undefined>;
}

/** The part that `--sheet` names, or else the only one that holds sales. */
export async function choosePart(
  file: string,
  kind: string,
  parts: readonly Part[],
  options: ReadOptions,
): Promise<Table | undefined> {
  const namesOf = (some: readonly { name: string }[]): string => quoteAll(some.map(({ name }) => name));
  const wanted = options.sheet?.trim().toLowerCase();
  const offered = parts.filter(({ name, hidden }) => (wanted ? name.trim().toLowerCase() === wanted : !hidden));
  if (options.sheet && offered.length === 0) {
    throw new InputError(`${file} has no ${kind} named "${clip(options.sheet)}". It has ${namesOf(parts)}.`);
  }
  const opened: { name: string; table: Table; rank: number }[] = [];
  for (const { name, open } of offered) {
    const table = await open();
    if (table) opened.push({ name, table, rank: headerRank(table.header, options) });
  }
  const fitting = opened.filter(({ table }) => isWholeHeader(table.header, options));
  if (fitting.length > 1) {
    throw new InputError(`${file}: more than one ${kind} holds sales: ${namesOf(fitting)}. Name one with --sheet.`);
  }
  const best = greatest(opened, ({ rank }) => rank);
  if (!best || parts.length === 1 || wanted) return best?.table;
  return { ...best.table, notes: [...(best.table.notes ?? []), `only the ${kind} ${namesOf([best])} was read`] };
}
