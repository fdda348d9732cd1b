import type { LatestRow } from '../shared/client.ts';
import { button, fill, html, type Child } from './dom.ts';
import { dollars, NO_VALUE, shortDate } from './format.ts';
import { banner, change, flagBadges, notice, statusBadge } from './parts.ts';
import { msaLink } from './route.ts';
import { sparkline } from './sparkline.ts';

interface Column {
  heading: string;
  /** Its cells' class, by which a phone lays them out. */
  kind: string;
  cell: (row: LatestRow) => Child;
  /** Its first order, where it can be sorted. */
  order?: (a: LatestRow, b: LatestRow) => number;
}

const note = (...content: Child[]): Child => html('small', {}, content);

const highestFirst =
  (value: (row: LatestRow) => number | null) =>
  (a: LatestRow, b: LatestRow): number =>
    (value(b) ?? -Number.MAX_VALUE) - (value(a) ?? -Number.MAX_VALUE);

const byName = (a: LatestRow, b: LatestRow): number => a.kind.localeCompare(b.kind) || a.name.localeCompare(b.name);

const COLUMNS: Column[] = [
  {
    heading: 'MSA',
    kind: 'market',
    cell: ({ msa, name, kind }) => [html('a', { href: msaLink(msa) }, name), kind === 'composite' && note('Composite')],
    order: byName,
  },
  {
    heading: '28-day',
    kind: 'number latest',
    cell: (row) => [html('strong', {}, dollars(row.index28)), note(`1-day ${dollars(row.index)}`)],
    order: highestFirst((row) => row.index28),
  },
  {
    heading: 'On the year',
    kind: 'number change',
    cell: (row) => change(row.changeOnYear.index28),
    order: highestFirst((row) => row.changeOnYear.index28),
  },
  { heading: 'Past year', kind: 'trend', cell: (row) => sparkline(row.sparkline) },
  {
    heading: 'Status',
    kind: 'status',
    cell: (row) => [statusBadge(row.status), flagBadges(row.flags), note(shortDate(row.date))],
  },
  {
    heading: 'Last official',
    kind: 'number settled',
    cell: ({ latestOfficial: row }) => (row ? [dollars(row.index28), note(shortDate(row.date))] : NO_VALUE),
  },
];

function rowOf(row: LatestRow): Child {
  const cells = COLUMNS.map(({ heading, kind, cell }) => html('td', { class: kind, 'data-label': heading }, cell(row)));
  return html('tr', {}, cells);
}

/** All the markets, each with its latest value. */
export function overview(rows: LatestRow[]): Child {
  if (rows.length === 0) {
    return notice('No MSA has a value yet', html('p', {}, 'Values appear here once a file of sales is dropped.'));
  }
  const body = html('tbody', {}, rows.toSorted(byName).map(rowOf));
  const headings = COLUMNS.map(({ heading, kind, order }) => {
    const cell = html('th', { scope: 'col', class: kind });
    if (!order) return fill(cell, heading);
    const [first, second] = order === byName ? ['ascending', 'descending'] : ['descending', 'ascending'];
    if (order === byName) cell.ariaSort = first;
    const sort = (): void => {
      const direction = cell.ariaSort === first ? second : first;
      for (const other of headings) other.ariaSort = other === cell ? direction : null;
      fill(body, rows.toSorted((a, b) => (direction === first ? order(a, b) : order(b, a))).map(rowOf));
    };
    return fill(cell, button(heading, sort));
  });
  return [
    banner('All MSAs', 'The median price of a square foot of housing, from 28 days of closed sales.'),
    html(
      'div',
      { class: 'card flush' },
      html('table', { class: 'markets' }, html('thead', {}, html('tr', {}, headings)), body),
    ),
    html(
      'p',
      { class: 'footnote' },
      'Sales reach the record weeks late. A provisional value may change as they do; an official value never changes.',
    ),
  ];
}
