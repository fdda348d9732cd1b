import { InputError } from '../../support/errors.ts';
import { clip, quoteAll } from '../quote.ts';
import type { ReadOptions } from '../read-options.ts';
import { headerRank, isWholeHeader } from './header.ts';
import { greatest, type Table } from './table.ts';

/** A sheet of a workbook, a file in an archive or a list in a JSON document. */
export interface NamedTable {
  name: string;
  hidden?: boolean;
  /** Undefined when it is empty. */
  open: () => Promise<Table | undefined>;
}

/** The table that `--sheet` names, or else the only one that holds sales. */
export async function chooseTable(
  file: string,
  kind: string,
  tables: readonly NamedTable[],
  options: ReadOptions,
): Promise<Table | undefined> {
  const namesOf = (some: readonly { name: string }[]): string => quoteAll(some.map(({ name }) => name));
  const wanted = options.sheet?.trim().toLowerCase();
  const offered = tables.filter(({ name, hidden }) => (wanted ? name.trim().toLowerCase() === wanted : !hidden));
  if (options.sheet && offered.length === 0) {
    throw new InputError(`${file} has no ${kind} named "${clip(options.sheet)}". It has ${namesOf(tables)}.`);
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
  if (!best || tables.length === 1 || wanted) return best?.table;
  return { ...best.table, notes: [...(best.table.notes ?? []), `only the ${kind} ${namesOf([best])} was read`] };
}
