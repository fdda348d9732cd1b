import { expect, it } from 'vitest';
import { whyEmptyEverywhere } from '../../../shared/indicators/compute.ts';
import { computeVariables, type Bars, type ComputeOptions } from '../../../shared/indicators/index.ts';
import { fromCloses, keepBars, simulate, withJump } from './simulated.ts';

const [one, two, three] = [1, 2, 3].map((seed) => simulate(seed, 60));
const short = keepBars(three, (t) => t < 8);
const [odd, even] = [one, two].map((bars, i) => keepBars(bars, (t) => t % 2 === i));
const flat = { ...fromCloses(Array(60).fill(5), 'FLAT'), time: one.time };
const problemOf = (definition: string, markets: Bars[], options?: ComputeOptions) =>
  computeVariables(`X: ${definition}`, markets, options).markets[0].problems[0];

it.each<[string, string, Bars[], ComputeOptions?]>([
  ['RSI 60', 'RSI needs 61 bars, and has 60', [one]],
  ['RSI 60 : CENTER 5 ! 1', 'RSI needs 61 bars, and has 60', [one, two]],
  ['NEXT DAY ATR RETURN 58', 'NEXT DAY ATR RETURN needs 61 bars, and has 60', [one]],
  ['VOLUME MOMENTUM 5 2', 'reads volume, and no bar has any', [{ ...one, volume: new Float64Array(60) }]],
  ['BOLLINGER WIDTH 5', 'BOLLINGER WIDTH is not defined on any of these bars', [flat]],
  ['RSI 40', 'CLEAN RAW DATA removed every value', [withJump(one, 30, 0.3)], { clean: 0.5 }],
  ['INDEX CORRELATION 10', 'needs 10 bars in common with the index, and has 8', [one], { indexes: [short] }],
  ['RSI 9 MINUS INDEX', 'on the index M3, RSI needs 10 bars, and has 8', [one], { indexes: [short] }],
  ['RSI 5 IS INDEX', 'the index M2 has no value at the times', [odd], { indexes: [even] }],
  ['RSI 500 ! 0.5', 'a rank needs two markets or more, and there is only one', [one]],
  ['RSI 500 ABSRATIO 20 0.2 0 0', 'ABSRATIO needs two markets or more', [one]],
  [
    'RSI 5 MAHALANOBIS 20',
    'needs 21 times at which all 2 markets have a value, and has 3; M3 has the fewest',
    [one, short],
  ],
  ['RSI 5 ABSRATIO 50 0.5 2 7', 'ABSRATIO needs 56 times at which all 2 markets have a value, and has 55', [one, two]],
  ['CLOSE TO CLOSE MAHALANOBIS 20', 'one market is constant or a combination of others', [one, flat]],
  ['RSI 5 : NORMALIZE 55', 'NORMALIZE needs values on 56 bars in a row', [one]],
  ['RSI 9 POOLED MEAN 1', 'POOLED MEAN needs values from 3 of the 3 markets', [one, two, short]],
  ['CLOSE LOG RATIO RESIDUAL', 'the filter series has no value', [{ ...one, filter: Array(60).fill(NaN) }]],
])('%s is empty because %s', (definition, cause, markets, options) => {
  expect(problemOf(definition, markets, options)).toContain(cause);
});

it.each<[string, Bars[]]>([
  ['RSI 59', [one]],
  ['NEXT DAY ATR RETURN 57', [one]],
  ['RSI 5 ABSRATIO 50 0.5 2 6', [one, two]],
  ['RSI 5 : NORMALIZE 54', [one]],
  ['RSI 5 POOLED MEAN 1', [one]],
  ['RSI 9 POOLED MEAN 0.5', [keepBars(three, (t) => t > 55), one]],
])('%s has a value, and so no problem', (definition, markets) => {
  expect(problemOf(definition, markets)).toBeNull();
});

it('gives the cause in the longest market, and only when every market is empty', () => {
  const computed = computeVariables('A: RSI 9\nB: RSI 99', [short, one]);
  expect([0, 1].map((i) => whyEmptyEverywhere(computed, i))).toEqual([null, 'RSI needs 100 bars, and has 60']);
});
