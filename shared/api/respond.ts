import { z } from 'zod';
import { addDays } from '../publication/calendar.ts';
import type { Observation } from '../publication/observation.ts';
import { msaId } from '../sales/msa.ts';
import { getSeries, listSeries } from '../store/series.ts';
import type { Table } from '../store/table.ts';
import { queryRows } from '../store/values.ts';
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
});

export interface Answer {
  status: number;
  body: object;
}

const indexRow = ({ parameters, ...figures }: Observation): object => figures;
const parametersRow = ({ msa, date, methodVersion, parameters }: Observation): object => ({
  msa,
  date,
  methodVersion,
  parameters,
});

export async function respond(table: Table, request: z.infer<typeof requestSchema>): Promise<Answer> {
  if (request.resource === '/v1/msas') {
    const data = (await listSeries(table)).map(({ id, name, kind }) => ({ msa: id, name, kind }));
    return { status: 200, body: { data, next: null } };
  }
  const query = querySchema.safeParse(request.queryStringParameters ?? {});
  if (!query.success) return { status: 400, body: { detail: z.prettifyError(query.error) } };
  const { from, to, limit, cursor } = query.data;
  const msa = msaId(decodeURIComponent(request.pathParameters?.msa ?? ''));
  if (!msa || !(await getSeries(table, msa))) return { status: 404, body: { detail: 'There is no such MSA.' } };

  const rowOf = request.resource.endsWith('/index') ? indexRow : parametersRow;
  const data: object[] = [];
  let last: string | null = null;
  for await (const { date, latest } of queryRows(table, msa, { from: cursor ? addDays(cursor, 1) : from, to })) {
    if (!latest?.observation) continue;
    if (data.length === limit) return { status: 200, body: { data, next: last } };
    data.push({ ...rowOf(latest.observation), status: 'provisional' });
    last = date;
  }
  return { status: 200, body: { data, next: null } };
}
