import { group } from 'd3-array';
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { previewer } from '../../shared/drops/preview.ts';
import { parseSettings } from '../../shared/settings.ts';
import { startStack, type TestStack } from '../local-stack.ts';
import { REAL_SETS, realSalesPath } from '../real-sales.ts';
import { hasReference } from '../reference.ts';

describe.runIf(hasReference)('real sales are never held', () => {
  let stack: TestStack;
  beforeAll(async () => {
    stack = await startStack();
  });
  afterAll(() => stack.remove());

  test.each(REAL_SETS)('%s, a month at a time and as rolling twelve-month replacing files', async (set) => {
    const [header, ...rows] = String(gunzipSync(readFileSync(realSalesPath(set))))
      .trim()
      .split('\n');
    const months = [...group(rows, (row) => row.split(',')[1].slice(0, 7))]
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .map(([, ofMonth]) => ofMonth);
    const totals = [];
    for (const length of [1, 12]) {
      const preview = previewer(stack, parseSettings({}));
      let total = 0;
      for (const last of months.keys()) {
        const text = [header, ...months.slice(Math.max(0, last + 1 - length), last + 1).flat()].join('\n');
        const { heldBecause, msas } = await preview([stack.folder.write('month.csv', text)], { replace: length > 1 });
        expect(heldBecause).toEqual([]);
        total += msas[0].added - msas[0].removed;
      }
      totals.push(total);
    }
    expect(totals[0]).toBeGreaterThan(20_000);
    // A bulk sale with no deed is judged against its own file's market, so a borderline one may go either way.
    expect(Math.abs(totals[1] / totals[0] - 1)).toBeLessThan(0.0005);
  });
});
