// Which of a file's first rows is its header.
import { isBlank, type Cell, type Row } from '../cell.ts';
import { headerScore, REQUIRED_ROLES } from '../columns/roles.ts';
import type { ReadOptions } from '../read-options.ts';
import { greatest } from './table.ts';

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
