import Papa from 'papaparse';

export type Cell = string | number | boolean | null | undefined;

/** What a spreadsheet would take for the start of a formula. */
const FORMULA = /^(\s*[=+\-@]|[\t\r\n])/;

/**
 * Rows as CSV, each ending in a line feed. Text that a spreadsheet would run as a formula gets a leading apostrophe.
 * Pass numbers as numbers, so that a negative one is not taken for such text.
 */
export function formatCsv(rows: readonly (readonly Cell[])[]): string {
  return rows.length === 0 ? '' : `${Papa.unparse([...rows], { newline: '\n', escapeFormulae: FORMULA })}\n`;
}
