// Computed indicators, and what is known of the list that made them. All of it is derived, but for the list's text.
import type { Period } from '../publication/bars.ts';
import { PARTITIONS, toJson } from './format.ts';
import type { Span } from './ledger.ts';
import type { Table } from './table.ts';

export interface VariableDescription {
  name: string;
  /** As written in the list. */
  definition: string;
  /** Whether it reads bars after its own date, as a target does. */
  future: boolean;
  /** Why it has no values, when it cannot be computed on today's MSAs. */
  problem: string | null;
}

/** What the last completed computation did. */
export interface Computation {
  at: string;
  /** The figure at which a bar closes. */
  value: string;
  period: Period;
  /** The composites that stood as INDEX1, INDEX2 and so on. */
  indexes: string[];
  variables: VariableDescription[];
}

export interface VariablesState {
  /** Absent while the default list is in use. */
  list?: { text: string; key: string; receivedAt: string };
  /** When `list` arrived, by itself, for a condition to compare. */
  adoptedAt?: string;
  /** The last list that was refused, until a good one comes. */
  refusal?: { key: string; message: string };
  /** How many computations have been asked for. */
  requests?: number;
  computed?: Computation;
  /** Why the last computation failed, until one completes. */
  failure?: string;
}

/** One MSA's values for one calendar year. Each row has a value, or null, for each column. */
export interface IndicatorYear {
  year: string;
  /** Each as `columnOf` gives it. */
  columns: string[];
  rows: [date: string, ...values: (number | null)[]][];
}

/** All that a variable's values depend on but the bars, so that they are never served under another definition. */
export function columnOf(
  { name, definition }: Pick<VariableDescription, 'name' | 'definition'>,
  { value, period }: Pick<Computation, 'value' | 'period'>,
): string {
  return `${name}: ${definition}; ${value} by the ${period}`;
}

const VARIABLES_KEY = { pk: PARTITIONS.variables, sk: 'list' };

export async function getVariables(table: Table): Promise<VariablesState> {
  return (await table.get<VariablesState>(VARIABLES_KEY)) ?? {};
}

export async function updateVariables(table: Table, set: VariablesState): Promise<void> {
  await table.update<VariablesState>(VARIABLES_KEY, { set });
}

/** Puts a list in use, unless one that arrived later is. */
export async function saveList(table: Table, list: NonNullable<VariablesState['list']>): Promise<void> {
  await table.update<VariablesState>(VARIABLES_KEY, {
    set: { list, adoptedAt: list.receivedAt, refusal: undefined },
    condition: 'attribute_not_exists(#adoptedAt) OR #adoptedAt <= :receivedAt',
    values: { ':receivedAt': list.receivedAt },
  });
}

export async function requestComputation(table: Table): Promise<VariablesState> {
  return (await table.update<VariablesState>(VARIABLES_KEY, { increment: 'requests' })) ?? {};
}

export async function* queryIndicatorYears(
  table: Table,
  msa: string,
  span: Partial<Span> = {},
): AsyncGenerator<IndicatorYear> {
  const range = { from: span.from?.slice(0, 4), to: span.to?.slice(0, 4) };
  for await (const { json } of table.query<{ json: string }>(PARTITIONS.indicators + msa, range)) {
    yield JSON.parse(json) as IndicatorYear;
  }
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
