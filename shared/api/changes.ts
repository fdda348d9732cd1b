import { mapFields, VALUE_FIELDS, type ValueField } from '../method/observation.ts';
import { percentChange } from '../series/change.ts';
import type { Change } from './rows.ts';

type Values = { date: string } & Record<ValueField, number | null>;

export function changeBetween(before: Values | null | undefined, now: Values): Change {
  return {
    since: before?.date ?? null,
    ...mapFields(VALUE_FIELDS, (name) => percentChange(now[name], before?.[name])),
  };
}
