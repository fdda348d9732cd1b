import { expect, test } from 'vitest';
import { readCursor } from '../../../shared/api/cursor.ts';
import { MAX_CSV_ROWS, MAX_PAGE_BYTES } from '../../../shared/api/limits.ts';
import { readPage, type Context } from '../../../shared/api/paging.ts';

const contextOf = (more: Partial<Context>) => ({ format: 'json', scope: '', hasTime: () => true, ...more }) as Context;
const entries = (length: number, row?: object) =>
  Array.from({ length }, (_, n) => ({ position: { key: String(n) }, row }));

test('a JSON page that runs out of time gives a cursor that has moved on, even with no row', async () => {
  const { data, next } = await readPage(entries(3), {}, contextOf({ hasTime: () => false }));
  expect([data, readCursor(next!, '')]).toEqual([[], { key: '0' }]);
});

test('a JSON page ends before it is too large', async () => {
  const { data, next } = await readPage(entries(5, { text: 'x'.repeat(MAX_PAGE_BYTES / 3) }), {}, contextOf({}));
  expect([data.length, readCursor(next!, '')]).toEqual([2, { key: '1' }]);
});

test('CSV is refused rather than cut short, unless by the limit that it was given', async () => {
  const csv = contextOf({ format: 'csv' });
  expect((await readPage(entries(MAX_CSV_ROWS, {}), {}, csv)).next).toBeNull();
  await expect(readPage(entries(MAX_CSV_ROWS + 1, {}), {}, csv)).rejects.toThrow('too many');
  await expect(readPage(entries(3, {}), { limit: 5 }, { ...csv, hasTime: () => false })).rejects.toThrow('too many');
  expect((await readPage(entries(3, {}), { limit: 2 }, csv)).next).not.toBeNull();
});
