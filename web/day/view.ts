import { dateOf, type Day, dayOf, isWorkday } from '../../shared/publication/calendar.ts';
import type { Api } from '../api.ts';
import { type Child, html } from '../dom.ts';
import { count, dollars, exactDollars, longDate } from '../format.ts';
import { LINES } from '../lines.ts';
import { unknownMsa } from '../msa/view.ts';
import { figures, statusBadge, title, trail } from '../parts.ts';
import { dayLink, msaLink, OVERVIEW_LINK } from '../route.ts';
import { cautionsCard, densityCard, membersCard, quantilesCard, vintagesCard } from './details.ts';

function neighbour(date: string, step: 1 | -1): string {
  let day: Day = dayOf(date) + step;
  while (!isWorkday(day)) day += step;
  return dateOf(day);
}

function whyNoValue(date: string): string {
  return isWorkday(dayOf(date))
    ? 'This workday has no value: it had no sale, or too few came in the year before it. A gap is never filled.'
    : 'This is not a workday. Its sales count on the next one.';
}

/** One day of one MSA or composite. */
export async function dayView(api: Api, msa: string, date: string, signal: AbortSignal): Promise<Child> {
  const [all, day] = await Promise.all([api.series(), api.day(msa, date)]);
  const series = all.find((one) => one.msa === msa);
  if (!series) return unknownMsa(msa);
  const step = (id: string, label: string, to: string, exists: boolean): Child =>
    exists && html('a', { id, class: 'button', href: dayLink(msa, to) }, label);
  const head = [
    trail([OVERVIEW_LINK, 'All MSAs'], [msaLink(msa), series.name]),
    html(
      'header',
      { class: 'heading' },
      title(longDate(date)),
      html(
        'p',
        {},
        [series.name, ' ', statusBadge(day?.status)],
        typeof day?.reference === 'number' && ` Reference value ${exactDollars(day.reference)}`,
      ),
      html(
        'div',
        { class: 'actions' },
        step('earlier', '← Earlier', neighbour(date, -1), date > (series.firstDate ?? date)),
        step('later', 'Later →', neighbour(date, 1), date < (series.lastDate ?? date)),
      ),
    ),
  ];
  if (!day) return [head, html('section', { class: 'card notice' }, html('p', {}, whyNoValue(date)))];
  return [
    head,
    figures(
      ...LINES.map(({ label, field, error }): [string, Child, Child] => [
        label,
        dollars(day[field]),
        `Standard error ${dollars(day[error])}`,
      ]),
      ['Sales', count(day.sales), `${count(day.windowSales)} in the past year`],
    ),
    cautionsCard(day),
    densityCard(day, signal),
    html('div', { class: 'columns' }, quantilesCard(day), membersCard(day, all), vintagesCard(day)),
  ];
}
