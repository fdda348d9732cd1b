import { percentChange, weekAYearBefore } from '../../shared/series/change.ts';
import type { Child } from '../dom.ts';
import { count, dollars, exactDollars, NO_VALUE, shortDate } from '../format.ts';
import { MAIN_LINE } from '../lines.ts';
import { change, figures, statusBadge } from '../parts.ts';
import type { Row } from '../source.ts';

/** The figures above the chart. `rows` is not empty. */
export function headline(rows: Row[]): Child {
  const { field, label } = MAIN_LINE;
  const last = rows[rows.length - 1];
  const { from, to } = weekAYearBefore(last.date);
  const before = rows.findLast(({ date }) => date >= from && date <= to);
  const official = rows.findLast(({ status }) => status === 'official');
  const published: Parameters<typeof figures> = [
    [
      `Last official ${label}`,
      dollars(official?.[field]),
      official ? shortDate(official.date) : 'None is published yet',
    ],
    ['Reference value', official ? exactDollars(official.reference) : NO_VALUE, 'Mean of the last five official'],
  ];
  const unpublished: Parameters<typeof figures> = [
    ['Days with a value', count(rows.length), `Since ${shortDate(rows[0].date)}`],
    ['Sales on those days', count(rows.reduce((total, { sales }) => total + sales, 0))],
  ];
  return figures(
    [`Latest ${label}`, dollars(last[field]), [shortDate(last.date), ' ', statusBadge(last.status)]],
    [
      'On the year',
      change(percentChange(last[field], before?.[field])),
      before ? `From ${dollars(before[field])}` : 'No value a year before',
    ],
    ...(last.status ? published : unpublished),
  );
}
