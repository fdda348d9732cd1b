import { dateOf } from '../../shared/calendar/days.ts';
import { button, html, type Child } from '../dom.ts';
import { banner, notice, trail } from '../parts.ts';
import { OVERVIEW_LINK } from '../route.ts';
import type { Row, Source } from '../source.ts';
import { Explorer } from './explorer.ts';
import { headline } from './headline.ts';
import { marketOf } from './panes.ts';

function download(name: string, csv: string): void {
  const href = URL.createObjectURL(new Blob([csv], { type: 'text/csv' }));
  html('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export const unknownMsa = (msa: string): Child =>
  notice(
    'There is no such MSA',
    html('p', {}, `Nothing here has the id “${msa}”.`),
    html('a', { href: OVERVIEW_LINK }, 'See all MSAs'),
  );

/** One MSA or composite, over time. */
export async function msaView<Given extends Row>(
  source: Source<Given>,
  msa: string,
  query: URLSearchParams,
  signal: AbortSignal,
): Promise<Child> {
  const all = await source.series();
  const series = all.find((one) => one.msa === msa);
  if (!series) return unknownMsa(msa);
  const rows = await source.rows(msa);
  const back = source.hasDays && trail([OVERVIEW_LINK, 'All MSAs']);
  if (rows.length === 0) {
    const why =
      series.kind === 'msa'
        ? 'A value needs enough sales in the year that ends on its day.'
        : 'A composite needs values for all its members.';
    return [back, notice(series.name, html('p', {}, `It has no values yet. ${why}`))];
  }

  const others = all.filter((one) => one !== series);
  const explorer = new Explorer(source, marketOf(series, rows), others, query, signal);
  const save = (): void => {
    const [from, to] = [dateOf(explorer.span.from), dateOf(explorer.span.to)];
    download(`${msa}-${from}-${to}.csv`, source.csv(rows.filter(({ date }) => date >= from && date <= to)));
  };
  return [
    back,
    banner(
      series.name,
      series.kind === 'msa'
        ? 'The median price of a square foot'
        : 'A fixed-weight mean of MSAs’ prices of a square foot',
      button('Download CSV', save, { title: 'The days that the chart shows' }),
    ),
    headline(rows),
    explorer.element,
  ];
}
