// Choosing a variable to plot under the index, and what is said beside it.
import { dateOf, type Day } from '../../shared/calendar/days.ts';
import { html, select, type Child } from '../dom.ts';
import { fourDigits, shortDate } from '../format.ts';
import { field } from '../parts.ts';
import type { Indicators } from '../source.ts';

export const FUTURE = 'reads the future';

const NOISE = 'mostly noise';

type Variable = Indicators['variables'][number];

/** Each variable's name and label. Those that are mostly noise come last, and say so. */
export function indicatorOptions(variables: Variable[]): [string, string][] {
  const isNoise = ({ future, noise }: Variable): boolean => !future && Boolean(noise);
  return [
    ...variables
      .filter((one) => !isNoise(one))
      .map(({ name, future }): [string, string] => [name, future ? `${name} (${FUTURE})` : name]),
    ...variables.filter(isNoise).map(({ name }): [string, string] => [name, `${name} (${NOISE})`]),
  ];
}

export function indicatorChooser({ variables }: Indicators, chosen: string, choose: (name: string) => void): Child {
  const options = indicatorOptions(variables);
  const control = select([['', options.length > 0 ? 'None' : 'None computed yet'], ...options], chosen, choose);
  control.disabled = options.length === 0;
  return field('Indicator', control);
}

export function indicatorRemarks({ rows }: Indicators, variable: Variable, reading: Child): Child {
  const { name, definition, future, problem, noise } = variable;
  const isEmpty = rows.every(({ values }) => typeof values[name] !== 'number');
  return [
    reading,
    future && html('span', { class: 'badge caution' }, FUTURE),
    html('code', {}, definition),
    future &&
      html('p', {}, 'Each value uses bars after its own date. It is a target to model, and was not known on the day.'),
    noise && html('p', {}, `Caution: ${noise}.`),
    isEmpty && html('p', { class: 'problem' }, `It has no values for this MSA${problem ? `: ${problem}` : ''}.`),
  ];
}

/** A daily variable's value on `day`. For a weekly or monthly one, that of the last bar by then, with its date. */
export function indicatorReading({ rows, period }: Indicators, name: string, day: Day): string {
  const date = dateOf(day);
  const row = rows.findLast((one) => (period === 'day' ? one.date === date : one.date <= date));
  return (
    fourDigits(row?.values[name]) +
    (row && period !== 'day' ? ` for the ${period ?? 'bar'} to ${shortDate(row.date)}` : '')
  );
}
