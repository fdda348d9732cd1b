import { z } from 'zod';
import { addDays } from '../publication/calendar.ts';
import { indexRowOf } from '../publication/index-row.ts';
import { rowAsOf, type Shown, shownIn, VIEWS } from '../publication/views.ts';
import { msaId } from '../sales/msa.ts';
import { getSeries, listSeries } from '../store/series.ts';
import type { Table } from '../store/table.ts';
import { getRow, queryRows } from '../store/values.ts';
import { listVintages } from '../store/vintages.ts';
import { ROUTES } from './routes.ts';

export const requestSchema = z.object({
  resource: z.enum(ROUTES),
  pathParameters: z.record(z.string(), z.string()).nullable(),
  queryStringParameters: z.record(z.string(), z.string()).nullable(),
});

const querySchema = z.strictObject({
  from: z.iso.date().optional(),
  to: z.iso.date().optional(),
  limit: z.coerce.number().int().min(1).max(2000).default(1000),
  cursor: z.iso.date().optional(),
  view: z.enum(VIEWS).default('default'),
  as_of: z.iso
    .datetime({ offset: true })
    .transform((time) => new Date(time).toISOString())
    .optional(),
});

export interface Answer {
  status: number;
  body: object;
}

function parametersRowOf(shown: Shown): object {
  const { msa, date, status, vintage, methodVersion } = indexRowOf(shown);
  return { msa, date, status, vintage, methodVersion, parameters: shown.observation.parameters };
}

async function vintagesOf(table: Table, msa: string, date: string): Promise<object[]> {
  const row = await getRow(table, msa, date);
  const vintages = row ? await listVintages(table, msa, row) : [];
  return vintages.map(({ vintage, at, cause, observation, fit }) => {
    const status = row?.official?.vintage.vintage === vintage ? 'official' : observation ? 'provisional' : 'withdrawn';
    return { ...observation, ...fit, vintage, status, at, cause };
  });
}

export async function respond(table: Table, request: z.infer<typeof requestSchema>): Promise<Answer> {
  if (request.resource === '/v1/msas') {
    const data = (await listSeries(table)).map(({ id, name, kind }) => ({ msa: id, name, kind }));
    return { status: 200, body: { data, next: null } };
  }
  const query = querySchema.safeParse(request.queryStringParameters ?? {});
  if (!query.success) return { status: 400, body: { detail: z.prettifyError(query.error) } };
  const { from, to, limit, cursor, view, as_of: asOf } = query.data;
  const msa = msaId(decodeURIComponent(request.pathParameters?.msa ?? ''));
  if (!msa || !(await getSeries(table, msa))) return { status: 404, body: { detail: 'There is no such MSA.' } };

  const day = request.pathParameters?.date;
  if (day) return { status: 200, body: { data: await vintagesOf(table, msa, day), next: null } };

  const rowOf = request.resource.endsWith('/index') ? indexRowOf : parametersRowOf;
  const data: object[] = [];
  let last: string | null = null;
  for await (const row of queryRows(table, msa, { from: cursor ? addDays(cursor, 1) : from, to })) {
    const shown = shownIn(view, asOf ? await rowAsOf(table, msa, row, view, asOf) : row);
    if (!shown) continue;
    if (data.length === limit) return { status: 200, body: { data, next: last } };
    data.push(rowOf(shown));
    last = row.date;
  }
  return { status: 200, body: { data, next: null } };
}
