// Reading the days of MSAs and composites, for the routes that list them.
import { pMapIterable } from 'p-map';
import { addDays } from '../calendar/days.ts';
import { rowAsOf } from '../series/views.ts';
import { getSeries, listSeries } from '../store/series.ts';
import { CONCURRENT } from '../store/store.ts';
import type { Range, Table } from '../store/table.ts';
import { queryRows, type ValueRow } from '../store/value-rows.ts';
import { badCursor, type Position } from './cursor.ts';
import { positionIn, readPage, type Context, type Entry, type Page } from './paging.ts';
import { quoted, Refusal } from './problem.ts';
import type { Paging, SeriesQuery } from './query.ts';

/** Rows read beyond a page's limit, so that a few days with no value do not cost another query. */
const SPARE_ROWS = 32;

export const pageSizeFor = ({ limit }: Paging): number | undefined => limit && limit + SPARE_ROWS;

export async function requireSeries(table: Table, ids: string[]): Promise<void> {
  const known = ids.length === 1 ? [await getSeries(table, ids[0])] : await listSeries(table);
  const unknown = ids.find((id) => !known.some((series) => series?.id === id));
  if (unknown === undefined) return;
  const detail = `There is no MSA ${quoted(unknown)}. /v1/msas lists them.`;
  throw new Refusal(404, detail, { parameter: 'msa', accepts: 'an id from /v1/msas' });
}

/** A series' stored days, as they stood at `as_of`. */
export function readDays(
  table: Table,
  msa: string,
  range: Range,
  { view, as_of: asOf }: SeriesQuery,
): AsyncIterable<ValueRow> {
  const rows = queryRows(table, msa, range);
  return asOf ? pMapIterable(rows, (row) => rowAsOf(table, msa, row, view, asOf), CONCURRENT) : rows;
}

/** Steps through one series from a date on. The query says where it ends. */
export type Walk<Row> = (msa: string, from?: string) => AsyncIterable<{ date: string; row?: Row }>;

/** A page of the rows of these series, one series after another. `kept` is carried from cursor to cursor. */
export async function pageOfSeries<Row>(
  msas: string[],
  query: Paging & Pick<SeriesQuery, 'from' | 'to'>,
  context: Context,
  walk: Walk<Row>,
  kept: Pick<Position, 'began'> = {},
): Promise<Page<Row>> {
  const after = positionIn(query, context);
  if (after && !(after.date && msas.includes(after.key))) throw badCursor();
  const resumed = after?.date && addDays(after.date, 1);

  async function* entries(): AsyncGenerator<Entry<Row>> {
    for (const key of msas.slice(after ? msas.indexOf(after.key) : 0)) {
      const from = key === after?.key && resumed && resumed > (query.from ?? '') ? resumed : query.from;
      if (from && query.to && from > query.to) continue;
      for await (const { date, row } of walk(key, from)) yield { position: { key, date, ...kept }, row };
    }
  }

  if (msas.length > 1) await requireSeries(context.table, msas);
  const page = await readPage(entries(), query, context);
  // Rows prove that a series exists, which spares most requests a second read.
  if (msas.length === 1 && page.data.length === 0) await requireSeries(context.table, msas);
  return page;
}
