import { afterAll, describe, expect, test } from 'vitest';
import { csvOf } from '../../shared/simulation/file.ts';
import { simulated } from '../local-stack.ts';
import { realSalesPath } from '../real-sales.ts';
import { hasReference, referencePath } from '../reference.ts';
import { ppsf, scratch } from '../run-cli.ts';

const folder = scratch();
afterAll(folder.remove);
const file = folder.write('sales.csv', csvOf({ town: simulated('2021-01-04', '2021-02-26', { salesPerDay: 30 }) }));

test('it prints each measure for the three series, and n/a where there is nothing to measure', async () => {
  const { stdout, code } = await ppsf('evaluate', file);
  expect(stdout).toMatch(/^town: \d+ days, .* Plain median +Index +Adjusted\n/);
  expect(stdout).toMatch(/median's +1\.000 +\d\.\d+ +0\.\d+\n/);
  expect(stdout).toMatch(/repeat sale \(0 pairs\) +n\/a +n\/a +n\/a\n/);
  expect(code).toBe(0);
});

test('it fails when there is no value to measure', async () => {
  expect(await ppsf('evaluate', file, '--from', '2022-01-01')).toMatchObject({ code: 1, stdout: '' });
});

describe.runIf(hasReference)('on real sales', () => {
  test('Seattle: under 0.58 of the noise, and better than the plain median on repeat sales and wrong prices', async () => {
    const monthly = referencePath('data/published/case-shiller-nsa.csv');
    const args = [realSalesPath('seattle-2010-2016'), '--from', '2011-01-02', '--compare', monthly, '--format', 'json'];
    const [{ median, adjusted, repeatSales }] = JSON.parse((await ppsf('evaluate', ...args)).stdout);
    expect(adjusted.noiseRatio).toBeLessThanOrEqual(0.58);
    expect(repeatSales).toBeGreaterThan(2000);
    expect(adjusted.repeatSaleError).toBeLessThan(median.repeatSaleError);
    expect(adjusted.wrongPriceMove).toBeLessThan(median.wrongPriceMove);
    expect(adjusted.correlation.level).toBeGreaterThan(0.95);
    expect(adjusted.correlation.yearlyChange).toBeGreaterThan(median.correlation.yearlyChange);
  });
});
