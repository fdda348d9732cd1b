import { printable } from '../support/printable.ts';
import type { Cell } from './cell.ts';
import { detach } from './remembering.ts';

/** Text from a file, made short and safe for a message. */
export function clip(cell: Cell, length = 60): string {
  const text = String(cell)
    .trim()
    .slice(0, 10 * length)
    .replace(/\s+/g, ' ');
  return detach(printable(text.length > length ? `${text.slice(0, length)}…` : text).replace(/\p{Cs}/gu, '\uFFFD'));
}

export const quote = (cell: Cell): string => `"${clip(cell)}"`;

export function quoteAll(cells: readonly Cell[], most = 40): string {
  const more = cells.length > most ? ` and ${cells.length - most} more` : '';
  return cells.slice(0, most).map(quote).join(', ') + more;
}
