import { afterAll, beforeAll, expect, test } from 'vitest';
import { barsOf } from '../../shared/bars/of-values.ts';
import { computeVariables } from '../../shared/indicators/index.ts';
import { queryIndicatorYears } from '../../shared/store/indicators.ts';
import { getVariables } from '../../shared/store/variables.ts';
import { defaultList } from '../../shared/variables/default-list.ts';
import { refusal, startFaultyStack, type FaultyStack } from '../infra/faults.ts';
import { simulated } from '../local-stack.ts';

let stack: FaultyStack;
beforeAll(async () => {
  stack = await startFaultyStack({ composites: { both: { east: 1, west: 1 } } });
  const [east, west] = [1, 2].map((seed) => simulated('2020-08-03', '2021-03-12', { seed }));
  await stack.drop({ east, west });
});
afterAll(() => stack.remove());

const stored = async (msa: string) =>
  (await Array.fromAsync(queryIndicatorYears(stack.table, msa))).flatMap(({ rows }) => rows);

const indicatorsOf = async (msa: string, query = '') =>
  JSON.parse(await (await stack.get(`v1/msas/${msa}/indicators?${query}`)).text());

/** The stored values are what the engine gives on bars of the API's own values. */
async function expectComputed(list: string) {
  const bars = async (msa: string) => barsOf(msa, await stack.list(`v1/msas/${msa}/index`), 'index28', 'day');
  const markets = [await bars('east'), await bars('west')];
  const [{ values }] = computeVariables(list, markets, { indexes: [await bars('both')] }).markets;
  const cell = (value: number) => (Number.isNaN(value) ? null : expect.closeTo(value, 6));
  expect(await stored('east')).toEqual(
    markets[0].dates.map((date, bar) => [date, ...values.map((one) => cell(one[bar]))]),
  );
}

const LIST = 'RSI: RSI 5\nAHEAD: NEXT DAY LOG RATIO\nGAP: RSI 5 MINUS INDEX\n';

// These run in order, on one stack.
test('the default list is computed after a drop, and says what is noise and what is still empty', async () => {
  await expectComputed(defaultList(2, true, 'day'));
  const { data, variables } = await indicatorsOf('east');
  const noisy = ['MOMENTUM', 'MOMENTUM_RANK', 'STRENGTH', 'VOLATILITY', 'TURBULENCE', 'ABSORPTION'];
  const tooShort = expect.stringMatching(new RegExp(`needs (251|500) bars, and has ${data.length}$`));
  expect(variables).toMatchObject([
    ...noisy.map((name) => ({ name, problem: null, noise: expect.stringContaining('mostly sampling noise') })),
    ...['TREND_YEAR', 'TREND_HALF_YEAR', 'TREND_RANK', 'ACTIVITY'].map((name) => ({
      name,
      problem: tooShort,
      noise: null,
    })),
  ]);
  expect(noisy.map((name) => typeof data.at(-1).values[name])).toEqual(Array(6).fill('number'));
  const { stdout } = await stack.ppsf('variables', 'show');
  expect(stdout).toMatch(/VOLATILITY .* mostly sampling noise/);
  expect(stdout).toMatch(/ACTIVITY .* no values: VOLUME MOMENTUM needs 500 bars/);
});

test('a list saved by Windows takes its place, and a variable that reads the future is marked', async () => {
  const path = stack.folder.write('vars.txt', Buffer.from(`\uFEFF${LIST.replaceAll('\n', '\r\n')}`, 'utf16le'));
  expect((await stack.ppsf('variables', 'set', path)).stdout).toMatch(
    /AHEAD +NEXT DAY LOG RATIO +reads the future; .*sampling error predicts it/,
  );
  await expectComputed(LIST);
});

test.each([
  ['A: RSI 5\nB: RSX 5\n', /line 2, column 4: .*RSI/],
  ['A: RSI 5 MINUS INDEX2', /index 2, which was not declared/],
  [Array.from({ length: 51 }, (_, n) => `A${n}: RSI 5`).join('\n'), /51 variables/],
])('bad list %# is refused with its errors, and the last good one stays', async (text, cause) => {
  const refused = await stack.ppsf('variables', 'set', stack.folder.write('bad.txt', text));
  expect(refused).toMatchObject({ code: 1, stderr: expect.stringMatching(cause) });
  expect((await getVariables(stack.table)).list!.text).toBe(LIST);
});

test('a failure holds up neither a drop nor a publication, and the next run catches up', async () => {
  stack.faults.intercept = async (call, proceed) =>
    call.caller === 'indicators' && String(call.body).includes('closes#') ? refusal(call) : proceed();
  await stack.drop({ east: simulated('2021-03-01', '2021-03-15', { seed: 3, level: 230 }) });
  await stack.publish(undefined, '2020-08-31');
  expect((await stack.list('v1/msas/east/index')).at(-1).date).toBe('2021-03-15');
  expect((await stack.ppsf('status')).stdout).toContain('The indicators are out of date: A test refused');

  stack.faults.intercept = undefined;
  await stack.publish(undefined, '2020-08-31');
  await expectComputed(LIST);
  expect((await getVariables(stack.table)).failure).toBeUndefined();
});

test('a variable that is empty for one MSA says why to that MSA alone, whatever dates are asked for', async () => {
  await stack.drop({ late: simulated('2020-12-01', '2021-03-15', { seed: 4 }) });
  await stack.ppsf('variables', 'set', stack.folder.write('long.txt', 'MOMENTUM: RSI 100'));
  const [east, late, both] = await Promise.all(
    ['east', 'late', 'both'].map((msa) => indicatorsOf(msa, 'to=2020-12-31')),
  );
  expect(east.variables).toMatchObject([{ problem: null, noise: null }]);
  expect(late.variables[0].problem).toBe(`RSI needs 101 bars, and has ${(await stored('late')).length}`);
  expect(both.variables[0].problem).toContain('a composite');
});
