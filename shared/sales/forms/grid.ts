import type { Row } from '../cell.ts';
import type { ReadOptions } from '../read-options.ts';
import { findHeader, numberedHeader } from './header.ts';
import { sampleOf, usualWidth, type Table } from './table.ts';

/** The table in a sheet of any workbook. Each row of `sheetRows` ends at its last filled cell. */
export async function openGrid(
  sheetRows: () => AsyncIterable<Row[]> | Iterable<Row[]>,
  options: ReadOptions,
): Promise<Table | undefined> {
  const sample = await sampleOf(sheetRows());
  const found = findHeader(sample, options);
  if (!found) return undefined;
  const { cells, line, firstRowLine, isNumbered } = found;
  const sampled = sample.filter((row) => row.line >= firstRowLine);
  const width = isNumbered
    ? Math.max(...sampled.map((row) => row.cells.length))
    : Math.max(cells.length, usualWidth(sampled) ?? 0);

  async function* rows(): AsyncGenerator<Row[]> {
    for await (const batch of sheetRows()) {
      const below = batch.filter((row) => row.line >= firstRowLine);
      for (const row of below) {
        // A ragged line of CSV looks like this once a spreadsheet has saved it.
        if (row.cells.length > width) row.fault = 'the row has a cell to the right of the last column';
        while (row.cells.length < width) row.cells.push('');
      }
      yield below;
    }
  }
  const header = isNumbered
    ? numberedHeader(width)
    : Array.from({ length: width }, (_, at) => String(cells.at(at) ?? ''));
  return { header, line, rows };
}
