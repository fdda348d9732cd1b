import type { ErrorField, ValueField } from '../publication/observation.ts';

/** A row's values, each with its meaning. Schemas, means, changes and their CSV columns all follow from this. */
export const VALUE_FIELDS = {
  index: "The median of the density fitted to the day's sales",
  index7: 'The same, for the pooled sales of the 7 calendar days that end on this one',
  index28: 'The same, for 28 calendar days',
  adjusted: "The mix-adjusted value: the price of a fixed basket of homes, from the day's sales",
  adjusted7: 'The same, for the pooled sales of 7 calendar days',
  adjusted28: 'The same, for 28 calendar days',
} satisfies Record<ValueField, string>;

/** Each standard error, and the value that it is of. */
export const ERROR_FIELDS = {
  standardError: 'index',
  standardError7: 'index7',
  standardError28: 'index28',
  adjustedError: 'adjusted',
  adjustedError7: 'adjusted7',
  adjustedError28: 'adjusted28',
} satisfies Record<ErrorField, ValueField>;

export function mapFields<Name extends string, Result>(
  fields: Record<Name, string>,
  make: (name: Name, text: string) => Result,
): Record<Name, Result> {
  const entries = Object.entries<string>(fields).map(([name, text]) => [name, make(name as Name, text)]);
  return Object.fromEntries(entries) as Record<Name, Result>;
}
