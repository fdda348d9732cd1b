import Papa from 'papaparse';
import { msaId } from '../sales/msa.ts';
import { quote, quoteAll } from '../sales/quote.ts';
import { InputError } from '../support/errors.ts';

const MONTH = /^(\d{4})[-/](0[1-9]|1[0-2])(?:[-/]\d\d(?:[T ].*)?)?$/;
/** As FRED, R and spreadsheets write a missing value. */
const MISSING = /^(\.|na|#?n\/a|nan|null|-)?$/i;

/**
 * A monthly series by `YYYY-MM`, from CSV with months in its first column. It takes the column that `wanted` heads, or
 * else the MSA's own, or else the only one.
 */
export function readMonthlySeries(name: string, text: string, msa: string, wanted?: string): Map<string, number> {
  const delimiter = [',', '\t', ';', '|'].find((one) => text.trimStart().split('\n', 1)[0].includes(one)) ?? ',';
  const rows = Papa.parse<string[]>(text, { delimiter })
    .data.map((cells, at) => ({ line: at + 1, cells: cells.map((cell) => cell.trim()) }))
    .filter(({ cells }) => cells.some(Boolean));
  const headings = rows.shift()?.cells ?? [];
  const headed = headings.findIndex((heading, at) => at > 0 && msaId(heading) === msaId(wanted ?? msa));
  const column = headed < 0 && wanted === undefined && headings.filter(Boolean).length === 2 ? 1 : headed;
  if (column < 0) {
    const advice = `Choose one with --compare-column. Its first line has ${quoteAll(headings)}`;
    throw new InputError(`${name} has no column headed ${quote(wanted ?? msa)}. ${advice}`);
  }

  const series = new Map<string, number>();
  for (const { line, cells } of rows) {
    const fail = (cause: string): InputError => new InputError(`${name}:${line}: ${cause}`);
    const month = MONTH.exec(cells[0])?.slice(1, 3).join('-');
    if (!month) throw fail(`expected a month as YYYY-MM or YYYY-MM-DD, got ${quote(cells[0])}`);
    if (cells.slice(headings.length).some(Boolean))
      throw fail(`it has more cells than the ${headings.length} headings`);
    const cell = cells.at(column) ?? '';
    if (MISSING.test(cell)) continue;
    if (!/^\d+(\.\d+)?(e\+?\d+)?$/i.test(cell) || !(Number(cell) > 0)) {
      throw fail(`expected a level over 0, such as 154.38, got ${quote(cell)}`);
    }
    if (series.has(month)) throw fail(`${month} is there twice`);
    series.set(month, Number(cell));
  }
  if (series.size === 0) throw new InputError(`${name} has no value under ${quote(headings[column])}`);
  return series;
}
