import { afterAll, describe, expect, it } from 'vitest';
import { simulateSales } from '../../../shared/simulation/sales.ts';
import { defaultList } from '../../../shared/variables/default-list.ts';
import { hasReference, referencePath } from '../../reference.ts';
import { ppsf, scratch } from '../../run-cli.ts';

const files = scratch();
afterAll(files.remove);

/** Simulated prices that swing by a fifth over a year, in one MSA, and stay flat in another. */
const lines = (msa: string, seed: number, swing: number, salesPerDay = 20) =>
  simulateSales({ seed, from: '2020-01-01', to: '2021-12-31', salesPerDay, level: 200 }).map(
    ({ date, price, area, id }) => {
      const factor = 1 + swing * Math.sin(Date.parse(date) / 86_400_000 / 58);
      return [msa, date, Math.round(price * factor), area, id].join();
    },
  );
const SALES = files.write(
  'sales.csv',
  ['msa,date,cost,sqft,id', ...lines('moving', 1, 0.2), ...lines('flat', 2, 0), ...lines('tiny', 3, 0, 0.5)].join('\n'),
);
const LIST = files.write('list.var', 'TREND: LINEAR PER ATR 60 60\nLONG: RSI 900\nNEXT: NEXT DAY LOG RATIO');
const run = (...args: string[]) => ppsf('indicators', LIST, '--halves', SALES, '--column', 'price=cost', ...args);

describe('ppsf indicators --halves', () => {
  it('tells signal from noise, and says what it could not compare', async () => {
    const { stdout, stderr } = await run('--format', 'json');
    const [flat, moving, long] = JSON.parse(stdout);
    expect([flat.market, moving.market]).toEqual(['flat', 'moving']);
    expect(Math.abs(flat.correlation)).toBeLessThan(0.5);
    expect(moving.correlation).toBeGreaterThan(0.9);
    expect(long).toMatchObject({ correlation: null, problem: expect.stringContaining('RSI needs 901 bars') });
    expect(stderr).toMatch(/left out.*: tiny\n/);
    expect(stderr).toMatch(/TREND is noisy.*: flat\n/);
    expect(stderr.match(/sampling error predicts it/g)).toHaveLength(1);
  });

  it('prints CSV, with an MSA as the index', async () => {
    const { stdout } = await run('--index', 'flat', '--from', '2021-07-01', '--value', 'adjusted28');
    expect(stdout).toMatch(/^Variable,Market,Bars,Correlation,Problem\nTREND,moving,6\d,0\.\d+,\nLONG,moving,0,,"RSI/);
  });

  it.each([
    [['--markets', '.'], 2, 'cannot be used with'],
    [['--format', 'tssb'], 2, 'prints csv or json'],
    [['--index', 'tiny'], 1, 'The index tiny is not among the markets'],
    [['--max-steps', '5'], 1, 'the limit is 5'],
    [['--msa', 'tiny'], 1, 'a value needs 100 sales in a year, in each half'],
  ])('refuses %j', async (args, code, cause) => {
    expect(await run(...args)).toEqual({ code, stdout: '', stderr: expect.stringContaining(cause) });
  });
});

describe.runIf(hasReference).each(['seattle-2010-2016', 'new-york-2019-2023'])('the default list on %s', (name) => {
  it.each([
    ['index28', 'day'],
    ['index28', 'month'],
    ['adjusted28', 'week'],
  ] as const)(
    'agrees between halves in its trends and activity, on %s by the %s',
    async (value, period) => {
      const list = files.write('default.var', defaultList(1, false, period));
      const sales = referencePath(`data/sales/${name}.csv.gz`);
      const args = ['--halves', sales, '--value', value, '--period', period, '--format', 'json'];
      const rows = JSON.parse((await ppsf('indicators', list, ...args)).stdout);
      for (const wanted of ['TREND_YEAR', 'TREND_HALF_YEAR', 'ACTIVITY']) {
        const { correlation } = rows.find(({ variable }: { variable: string }) => variable === wanted);
        expect(correlation, wanted).toBeGreaterThanOrEqual(0.75);
      }
    },
    120_000,
  );
});
