// Answers as tables, for CSV. Readers may go by position, so a new column goes last.
import { VALUE_FIELDS } from '../method/observation.ts';
import type { Cell } from '../support/csv.ts';

/** An answer, and how to write it as a heading and rows. */
export interface Answer<Body> {
  body: Body;
  cells?: () => Cell[][];
}

export const changeColumns = (name: string): string[] => ['since', ...VALUE_FIELDS].map((field) => `${name}.${field}`);

function cellAt(row: object, column: string): Cell {
  const cell = column
    .split('.')
    .reduce<unknown>((part, name) => (part as Record<string, unknown> | null | undefined)?.[name], row);
  return Array.isArray(cell) ? cell.join(' ') : (cell as Cell);
}

/** A dot in a column reaches into an object. A list is one cell, with spaces between its members. */
export const cellsAt = (row: object, columns: readonly string[]): Cell[] =>
  columns.map((column) => cellAt(row, column));

export const tableOf = (rows: object[], columns: readonly string[]): Cell[][] => [
  [...columns],
  ...rows.map((row) => cellsAt(row, columns)),
];

export function listAnswer<Body extends { data: object[] }>(body: Body, columns: readonly string[]): Answer<Body> {
  return { body, cells: () => tableOf(body.data, columns) };
}
