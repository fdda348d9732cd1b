import { dateOf, weekdayOf, type Day } from '../../shared/calendar/days.ts';
import { monthOf } from '../../shared/calendar/periods.ts';
import { dateFormatter } from '../format.ts';
import type { Span } from './choices.ts';

/** The room that a label needs, in pixels. */
const LABEL_WIDTH = 64;

const year = dateFormatter({ year: 'numeric' });
const month = dateFormatter({ month: 'short' });
const dayAndMonth = dateFormatter({ month: 'short', day: 'numeric' });
const monthOrYear = (date: string): string => (date.endsWith('-01-01') ? year(date) : month(date));

const everyMonths = (months: number): (typeof STEPS)[number] => ({
  days: 30.4 * months,
  has: (day) => dateOf(day).endsWith('-01') && monthOf(dateOf(day)) % months === 0,
  label: monthOrYear,
});

const STEPS: { days: number; has: (day: Day) => boolean; label: (date: string) => string }[] = [
  { days: 1, has: () => true, label: dayAndMonth },
  { days: 2, has: (day) => [1, 3, 5].includes(weekdayOf(day)), label: dayAndMonth },
  { days: 7, has: (day) => weekdayOf(day) === 1, label: dayAndMonth },
  { days: 14, has: (day) => weekdayOf(day) === 1 && day % 2 === 0, label: dayAndMonth },
  ...[1, 2, 3, 6, 12, 24, 60, 120, 300].map(everyMonths),
];

/** Round dates to mark on an axis `width` pixels long, each with its label. */
export function dateTicks({ from, to }: Span, width: number): Map<Day, string> {
  const step = STEPS.find(({ days }) => (days * width) / (to - from + 1) >= LABEL_WIDTH) ?? STEPS[STEPS.length - 1];
  const days = Array.from({ length: to - from + 1 }, (_, at) => from + at).filter(step.has);
  const ticks = days.map((day) => [day, step.label(dateOf(day))] as const);
  // Only a short label fits over the end of the axis.
  return new Map(ticks.filter(([day, label]) => label.length <= 4 || ((to - day + 0.5) * width) / (to - from + 1) > 8));
}
