import { printable } from '../printable.ts';

/** A number only where the file itself types it as one, as workbooks and JSON do. */
export type Cell = string | number;

export interface Row {
  /** The physical line on which the row starts, or its number in a sheet. */
  line: number;
  cells: Cell[];
  /** Why the cells cannot be matched to the header. */
  fault?: string;
}

export const isBlank = (cell: Cell): boolean => typeof cell === 'string' && cell.trim() === '';

/** V8 keeps a whole chunk of the file alive for as long as a slice of 13 characters or more is held. This copies. */
export const detach = (text: string): string => (text.length < 13 ? text : [text[0], text.slice(1)].join(''));

/** The text of a cell, without its padding or the `="…"` and `'…` that stop a spreadsheet from reformatting it. */
export function textOf(cell: Cell): string {
  const text = String(cell).trim();
  if (text.startsWith("'")) return text.slice(1, text.endsWith("'") ? -1 : undefined).trim();
  return text.startsWith('="') && text.endsWith('"') ? text.slice(2, -1).trim() : text;
}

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

/** Remembers the results for recent texts. Columns repeat themselves, and equal results then share their memory. */
export function remembering<Result>(compute: (text: string) => Result): (text: string) => Result {
  const results = new Map<string, Result>();
  return (text) => {
    const known = results.get(text);
    if (known !== undefined) return known;
    if (text.length > 200) return compute(text);
    if (results.size >= 50_000) results.clear();
    const key = detach(text);
    const result = compute(key);
    results.set(key, result);
    return result;
  };
}
