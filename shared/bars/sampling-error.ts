// An index value is an estimate from a sample of sales. When it is too high by chance, the next ones tend to be lower.
// So a target that is measured from that value, or from one that pools the same sales, can be "predicted" on flat prices.
import type { Family } from '../indicators/families/family.ts';
import type { Variable } from '../indicators/index.ts';
import { definitionOf } from '../indicators/language/parse-list.ts';
import type { ValueField } from '../method/observation.ts';
import type { Period } from './of-values.ts';

/** How bars were made of index values. */
export interface Sampling {
  value: ValueField;
  period: Period;
}

/** The calendar days whose sales a value pools. */
const DAYS_POOLED: Record<ValueField, number> = {
  index: 1,
  index7: 7,
  index28: 28,
  adjusted: 1,
  adjusted7: 7,
  adjusted28: 28,
};
/** The days from one close to the next. */
const DAYS_IN_BAR: Record<Period, number> = { day: 1, week: 7, month: 28 };

type Start = ReturnType<NonNullable<Family['startsAt']>>;

function sharesSales(start: Start, { value, period }: Sampling): boolean {
  // A daily bar opens at the close before. A longer one opens at a day of its own.
  const daysLater = { close: 0, 'next open': period === 'day' ? 0 : 1, 'next close': DAYS_IN_BAR[period] }[start];
  return daysLater < DAYS_POOLED[value];
}

/** A warning, if the variable reads the future and the sampling error of these bars predicts it. */
export function targetWarning(variable: Variable, sampling: Sampling): string | undefined {
  if (!variable.future) return undefined;
  const { family, parameters } = definitionOf(variable);
  const start = family.startsAt?.(parameters) ?? 'close';
  if (!sharesSales(start, sampling)) return undefined;
  const fault = `on bars of ${sampling.value} by the ${sampling.period}, sampling error predicts it even when prices are flat`;
  const bars = 'bars of value adjusted and period week';
  return start === 'close'
    ? `${fault}. Use a target that starts at the next open, such as NEXT DAY ATR RETURN, on ${bars}`
    : `${fault}. Use ${bars}`;
}
