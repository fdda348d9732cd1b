// The variables' values. They are derived, and can be computed again.
import type { Span } from '../calendar/days.ts';
import { PARTITIONS, toJson } from './format.ts';
import type { Range, Table } from './table.ts';
import type { Computation, VariableDescription } from './variables.ts';

/** One MSA's values for one calendar year. Each row has a value, or null, for each column. */
export interface IndicatorYear {
  year: string;
  /** Each as `columnOf` gives it. */
  columns: string[];
  rows: [date: string, ...values: (number | null)[]][];
  /** In the MSA's last year alone: for each column, why no year has a value of it, or null if one has. */
  problems?: (string | null)[];
}

/** All that a variable's values depend on but the bars, so that they are never served under another definition. */
export function columnOf(
  { name, definition }: Pick<VariableDescription, 'name' | 'definition'>,
  { value, period }: Pick<Computation, 'value' | 'period'>,
): string {
  return `${name}: ${definition}; ${value} by the ${period}`;
}

async function* queryYears(table: Table, msa: string, range: Range): AsyncGenerator<IndicatorYear> {
  for await (const { json } of table.query<{ json: string }>(PARTITIONS.indicators + msa, range)) {
    yield JSON.parse(json) as IndicatorYear;
  }
}

export function queryIndicatorYears(
  table: Table,
  msa: string,
  span: Partial<Span> = {},
): AsyncGenerator<IndicatorYear> {
  return queryYears(table, msa, { from: span.from?.slice(0, 4), to: span.to?.slice(0, 4) });
}

/** Undefined if the MSA has no bar. */
export async function getLastIndicatorYear(table: Table, msa: string): Promise<IndicatorYear | undefined> {
  for await (const year of queryYears(table, msa, { newestFirst: true, pageSize: 1 })) return year;
  return undefined;
}

/** Makes an MSA's stored years equal to these, writing only those that differ. */
export async function replaceIndicatorYears(table: Table, msa: string, years: IndicatorYear[]): Promise<void> {
  const pk = PARTITIONS.indicators + msa;
  const stored = new Map<string, string>();
  for await (const year of queryIndicatorYears(table, msa)) stored.set(year.year, toJson(year));
  for (const year of years) {
    const json = toJson(year);
    if (stored.get(year.year) !== json) await table.update({ pk, sk: year.year }, { set: { json } });
    stored.delete(year.year);
  }
  for (const sk of stored.keys()) await table.delete({ pk, sk });
}
