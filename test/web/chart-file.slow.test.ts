import { existsSync, readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { afterAll, describe, expect, test } from 'vitest';
import { checkChartPath, writeChart } from '../../cli/print/chart.ts';
import { csvOf } from '../../shared/simulation/file.ts';
import { hasChromium, launchChromium, openTab } from '../chromium.ts';
import { simulated } from '../local-stack.ts';
import { ppsf, scratch } from '../run-cli.ts';
import { dollars, downloadedCsv, expectText, HOSTILE, paintOf } from './reading.ts';

const CLOSER = 'x</script><script>alert(2)</script>$&<!--';
const folder = scratch();
const market = (seed: number) => simulated('2021-03-01', '2021-03-05', { seed, salesPerDay: 70 });
const sales = folder.write('sales.csv', csvOf({ [HOSTILE]: market(0), [CLOSER]: market(1) }));
afterAll(() => folder.remove());

describe.runIf(hasChromium)('in a browser', () => {
  test('the chart file draws each MSA with no request, and gives back the CSV that the command prints', async () => {
    const chart = folder.path('out.html');
    const { stdout, code } = await ppsf('index', sales, '--chart', chart, '--format', 'csv');
    expect(code).toBe(0);
    const [header, ...lines] = stdout.trimEnd().split('\n');
    const second = lines.filter((line) => line.startsWith('x-script'));

    const browser = await launchChromium();
    try {
      const { page, faults, requests } = await openTab(browser);
      await page.goto(pathToFileURL(chart).href);
      await expectText(page, 'h1').toBe(HOSTILE);
      await page.getByLabel('MSA').selectOption({ label: CLOSER });
      await expectText(page, 'h1').toBe(CLOSER);
      await expectText(page, '.entries').toContain(`1-day${dollars(Number(second.at(-1)!.split(',')[2]))}`);
      expect((await paintOf(page, 'index', 'line-28', 3))[1]).toEqual({ drawn: true, banded: true, shaded: false });
      expect(await downloadedCsv(page)).toBe([header, ...second, ''].join('\n'));
      expect(requests).toEqual([pathToFileURL(chart).href]);
      expect(faults).toEqual([]);
    } finally {
      await browser.close();
    }
  });
});

test('--chart does not write over a sales file that is given in its place', async () => {
  expect(await ppsf('index', '--chart', sales, sales)).toEqual({
    code: 2,
    stdout: '',
    stderr: expect.stringContaining('an .html file'),
  });
  expect(readFileSync(sales, 'utf8')).toMatch(/^msa,date/);
});

test('a missing folder is refused before the fit, and a chart of no values is not written', () => {
  expect(() => checkChartPath(folder.path('no/out.html'))).toThrow('its folder is missing');
  expect(() => writeChart(folder.path('empty.html'), [], new Map())).toThrow('no values to chart');
  expect(existsSync(folder.path('empty.html'))).toBe(false);
});
