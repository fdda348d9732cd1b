import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { packagePath } from '../../infra/package.ts';
import { pageServer } from '../../shared/page/serve.ts';

const serve = pageServer(packagePath('dist', 'functions', 'page', 'files'));
const asset = (file: string) => serve({ resource: '/assets/{file}', pathParameters: { file } });
const linksOf = (resource: string) =>
  [...serve({ resource }).body.matchAll(/"assets\/(.+?)"/g)].map(([, file]) => file);

test.each(['/', '/docs'])(
  '%s is checked at each visit, has a strict policy, and links to assets that are kept',
  (resource) => {
    const { headers } = serve({ resource });
    expect(headers['cache-control']).toBe('no-cache');
    expect(headers['content-security-policy']).toMatch(/^default-src 'none'; script-src 'self' 'sha256-[^ ]+';/);
    expect(headers['content-security-policy']).not.toMatch(/unsafe|\*|https?:/);
    expect(linksOf(resource).map((file) => asset(file).headers)).toMatchObject([
      { 'content-type': 'text/css; charset=utf-8', 'cache-control': expect.stringContaining('immutable') },
      { 'content-type': 'text/javascript; charset=utf-8', 'cache-control': expect.stringContaining('immutable') },
    ]);
  },
);

test("a page's own ETag gets 304, and another's does not", () => {
  const headers = { 'If-None-Match': `"other", ${serve({ resource: '/' }).headers.etag}` };
  expect(serve({ resource: '/', headers })).toMatchObject({ statusCode: 304, body: '' });
  expect(serve({ resource: '/docs', headers }).statusCode).toBe(200);
});

test.each(['app.js', '../app.html', '..%2F..%2Fsettings.json', 'constructor', ''])('the asset %j is 404', (file) => {
  expect(asset(file).statusCode).toBe(404);
});

test('the page and the chart file carry the licences of what they bundle', () => {
  const licence = readFileSync(packagePath('node_modules', 'uplot', 'LICENSE'), 'utf8')
    .trim()
    .replaceAll('\r', '');
  expect(asset(linksOf('/')[1]).body).toContain(licence);
  expect(readFileSync(packagePath('dist', 'web', 'chart.html'), 'utf8')).toContain(licence);
});
