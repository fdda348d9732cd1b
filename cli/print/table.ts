import { printable } from '../../shared/support/printable.ts';

export interface Column<Row> {
  heading: string;
  cell: (row: Row) => string;
  /** Default left. */
  align?: 'left' | 'right';
}

/** A line of headings and a line for each row, in aligned columns. */
export function formatTable<Row>(columns: readonly Column<Row>[], rows: readonly Row[]): string {
  const padded = columns.map(({ heading, cell, align }) => {
    const cells = [heading, ...rows.map((row) => printable(cell(row)))];
    const width = cells.reduce((widest, { length }) => Math.max(widest, length), 0);
    return cells.map((text) => (align === 'right' ? text.padStart(width) : text.padEnd(width)));
  });
  const line = (at: number): string => padded.map((cells) => cells[at]).join('  ');
  return Array.from({ length: rows.length + 1 }, (_, at) => `${line(at).trimEnd()}\n`).join('');
}
