// The variable list in use, and how its last computation went.
import type { Period } from '../bars/of-values.ts';
import { PARTITIONS } from './format.ts';
import { Table } from './table.ts';

export interface VariableDescription {
  name: string;
  /** As written in the list. */
  definition: string;
  /** Whether it reads bars after its own date, as a target does. */
  future: boolean;
  /** Why no MSA has a value of it. */
  problem: string | null;
  /** How sampling error makes it misleading, where that is known. */
  noise?: string | null;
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
