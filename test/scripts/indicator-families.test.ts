import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { PAGE_PATH, referencePage } from '../../scripts/indicator-families.ts';

it('docs/indicator-families.md is what `npm run docs:families` writes', async () => {
  expect(readFileSync(PAGE_PATH, 'utf8')).toBe(await referencePage());
});
