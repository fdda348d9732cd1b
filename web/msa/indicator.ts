// Choosing a variable to plot under the index, and what is said beside it.
import { dateOf, type Day } from '../../shared/calendar/days.ts';
import { html, select, type Child } from '../dom.ts';
import { fourDigits, shortDate } from '../format.ts';
import { field } from '../parts.ts';
import type { Indicators } from '../source.ts';

export const FUTURE = 'reads the future';

export function indicatorChooser({ variables }: Indicators, chosen: string, choose: (name: string) => void): Child {
  const options = variables.map(({ name, future }): [string, string] => [name, future ? `${name} (${FUTURE})` : name]);
  const control = select([['', options.length > 0 ? 'None' : 'None computed yet'], ...options], chosen, choose);
  control.disabled = options.length === 0;
  return field('Indicator', control);
}

export function indicatorRemarks(
  { rows }: Indicators,
  variable: Indicators['variables'][number],
  reading: Child,
): Child {
  const { name, definition, future, problem } = variable;
  const isEmpty = rows.every(({ values }) => typeof values[name] !== 'number');
  return [
    reading,
    future && html('span', { class: 'badge caution' }, FUTURE),
    html('code', {}, definition),
    future &&
      html('p', {}, 'Each value uses bars after its own date. It is a target to model, and was not known on the day.'),
    isEmpty &&
      html('p', { class: 'problem' }, problem ?? 'It has no values for this MSA. The history may be too short.'),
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
