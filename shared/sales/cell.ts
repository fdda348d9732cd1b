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

/** The text of a cell, without its padding or the `="…"` and `'…` that stop a spreadsheet from reformatting it. */
export function textOf(cell: Cell): string {
  const text = String(cell).trim();
  if (text.startsWith("'")) return text.slice(1, text.endsWith("'") ? -1 : undefined).trim();
  return text.startsWith('="') && text.endsWith('"') ? text.slice(2, -1).trim() : text;
}
