// From API Gateway's event to its reply: parameters, format, cursors in headers, and conditional requests.
import Negotiator from 'negotiator';
import * as z from 'zod';
import type { Table } from '../store/table.ts';
import { formatCsv } from '../support/csv.ts';
import { etagOf, headerOf, headersSchema, isCached, NO_SNIFFING, type Reply } from '../support/http.ts';
import { CORS_HEADERS, PREFLIGHT_HEADERS, SYNC_HEADER } from './headers.ts';
import { MAX_BODY_BYTES } from './limits.ts';
import { tooMuch, type Context } from './paging.ts';
import { PROBLEM_TYPE, Refusal } from './problem.ts';
import { parseParameters } from './query.ts';
import { ROUTES } from './routes.ts';

export const requestSchema = z.object({
  resource: z.string(),
  httpMethod: z.enum(['GET', 'OPTIONS']),
  headers: headersSchema,
  pathParameters: z.record(z.string(), z.string()).nullish(),
  // Not a record, which would drop a parameter named __proto__ without a word.
  multiValueQueryStringParameters: z.custom<Record<string, string[]>>((value) => typeof value === 'object').optional(),
  requestContext: z.object({
    /** With the stage or a domain's base path. */
    path: z.string(),
    authorizer: z.object({ principalId: z.string().optional() }).nullish(),
  }),
});

export type Request = z.infer<typeof requestSchema>;

const MEDIA_TYPES = { json: 'application/json', csv: 'text/csv; charset=utf-8' };
const COMMON_HEADERS = { ...CORS_HEADERS, ...NO_SNIFFING };

export const replyTo = ({ status, problem }: Refusal): Reply => ({
  statusCode: status,
  headers: { ...COMMON_HEADERS, 'content-type': PROBLEM_TYPE, 'cache-control': 'no-store' },
  body: JSON.stringify(problem),
});

/** API Gateway leaves a path's parameters as they were written. */
function pathParametersOf(request: Request): Record<string, string[]> {
  const entries = Object.entries(request.pathParameters ?? {}).map(([parameter, text]): [string, string[]] => {
    try {
      return [parameter, [decodeURIComponent(text)]];
    } catch {
      const accepts = 'UTF-8 text, percent-encoded';
      throw new Refusal(400, `${parameter} is not ${accepts}.`, { parameter, accepts });
    }
  });
  return Object.fromEntries(entries);
}

function formatOf(request: Request, asked: unknown): Context['format'] {
  if (asked === 'csv' || asked === 'json') return asked;
  const negotiator = new Negotiator({ headers: { accept: headerOf(request, 'accept') } });
  return negotiator.mediaType(Object.values(MEDIA_TYPES)) === MEDIA_TYPES.csv ? 'csv' : 'json';
}

/** What CSV has no place for. The link is relative, so that it holds under any stage or domain. */
function pagingHeaders(body: unknown, query: Record<string, string[]>): Record<string, string> {
  const { next, nextUpdatedAfter } = body as { next?: string | null; nextUpdatedAfter?: string };
  const kept = Object.fromEntries(Object.entries(query).map(([name, [value]]) => [name, value]));
  const search = next && new URLSearchParams({ ...kept, cursor: next }).toString().replaceAll('+', '%20');
  return {
    ...(search && { link: `<?${search}>; rel="next"` }),
    ...(nextUpdatedAfter && { [SYNC_HEADER]: nextUpdatedAfter }),
  };
}

/** Throws a Refusal for a request that it will not answer. */
export async function respond(table: Table, request: Request, hasTime: () => boolean): Promise<Reply> {
  // A preflight comes with no key, so it must end here.
  if (request.httpMethod === 'OPTIONS')
    return { statusCode: 204, headers: { ...COMMON_HEADERS, ...PREFLIGHT_HEADERS }, body: '' };
  const route = ROUTES.find(({ path }) => path === request.resource);
  if (!route) throw new Refusal(404, 'There is no such route. /v1/openapi.json lists them.');
  const query = request.multiValueQueryStringParameters ?? {};
  const given = {
    ...parseParameters(route.pathParameters, pathParametersOf(request)),
    ...parseParameters(route.query, query),
  };
  const { limit, cursor, format: asked, ...chosen } = given;
  const format = 'format' in route.query ? formatOf(request, asked) : 'json';
  const scope = JSON.stringify([route.path, chosen]);
  const prefix = request.requestContext.path
    .replace(/\/$/, '')
    .split('/')
    .slice(0, 1 - route.path.split('/').length)
    .join('/');
  const answer = await route.answer(given, { table, format, scope, prefix, hasTime });

  const body = format === 'csv' && answer.cells ? formatCsv(answer.cells()) : JSON.stringify(answer.body);
  if (Buffer.byteLength(JSON.stringify(body)) > MAX_BODY_BYTES) throw tooMuch();
  const paging = pagingHeaders(answer.body, query);
  const etag = etagOf(body + JSON.stringify(paging));
  const caching = { etag, 'cache-control': 'private, no-cache', vary: 'accept, accept-encoding' };
  const headers = { ...COMMON_HEADERS, ...paging, ...caching };
  if (isCached(request, etag)) return { statusCode: 304, headers, body: '' };
  return { statusCode: 200, headers: { ...headers, 'content-type': MEDIA_TYPES[format] }, body };
}
