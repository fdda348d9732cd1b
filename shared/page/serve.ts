// Answers requests for the page's built files.
import * as z from 'zod';
import { readdirSync, readFileSync } from 'node:fs';
import { extname, join } from 'node:path';
import { etagOf, headersSchema, isCached, NO_SNIFFING, type Reply } from '../support/http.ts';
import { contentSecurityPolicy } from './policy.ts';

export const pageRequestSchema = z.object({
  resource: z.string(),
  pathParameters: z.object({ file: z.string().optional() }).nullish(),
  headers: headersSchema,
});

const PAGES = { '/': 'app.html', '/docs': 'docs.html' };
const ASSETS = '/assets/{file}';
export const PAGE_ROUTES = [...Object.keys(PAGES), ASSETS];

const TYPES: Record<string, string> = { '.html': 'text/html', '.css': 'text/css', '.js': 'text/javascript' };
const ALWAYS = { ...NO_SNIFFING, 'referrer-policy': 'no-referrer' };

const NOT_FOUND: Reply = {
  statusCode: 404,
  headers: { ...ALWAYS, 'content-type': 'text/plain; charset=utf-8', 'cache-control': 'no-store' },
  body: 'There is no such file. Reload the page.\n',
};

function replyOf(path: string): Reply {
  const body = readFileSync(path, 'utf8');
  const headers = {
    ...ALWAYS,
    'content-type': `${TYPES[extname(path)]}; charset=utf-8`,
    etag: etagOf(body),
    // An asset's name changes with its content.
    ...(path.endsWith('.html')
      ? { 'cache-control': 'no-cache', 'content-security-policy': contentSecurityPolicy(body, 'served') }
      : { 'cache-control': 'public, max-age=31536000, immutable' }),
  };
  return { statusCode: 200, headers, body };
}

/** Reads every file under `directory` once. A request only ever picks among them, so it cannot name a path. */
export function pageServer(directory: string): (request: z.infer<typeof pageRequestSchema>) => Reply {
  const assets = readdirSync(join(directory, 'assets')).map((name) => [`/assets/${name}`, `assets/${name}`]);
  const replies = new Map(
    [...Object.entries(PAGES), ...assets].map(([route, file]) => [route, replyOf(join(directory, file))]),
  );
  return ({ resource, pathParameters, headers }) => {
    const reply = replies.get(resource === ASSETS ? `/assets/${pathParameters?.file ?? ''}` : resource);
    if (!reply) return NOT_FOUND;
    return isCached({ headers }, reply.headers.etag) ? { ...reply, statusCode: 304, body: '' } : reply;
  };
}
