// On simulated flat prices, where each day's sales add an error of their own and nothing else moves.
import { describe, expect, it } from 'vitest';
import { barsOf, PERIODS } from '../../../shared/bars/of-values.ts';
import { targetWarning } from '../../../shared/bars/sampling-error.ts';
import { dateOf, dayOf, workdaysIn } from '../../../shared/calendar/days.ts';
import { correlation } from '../../../shared/evaluation/measures.ts';
import { computeVariables, parseVariables } from '../../../shared/indicators/index.ts';
import { normal, seededRandom } from '../../../shared/simulation/random.ts';

const random = seededRandom(1);
const days = workdaysIn({ from: dayOf('1970-01-01'), to: dayOf('2069-12-31') });
const errors = days.map(() => normal(random));
const rows = days.map((day, i) => {
  const pooled = (length: number) => {
    let [total, count] = [0, 0];
    for (; days[i - count] > day - length; count++) total += errors[i - count];
    return 100 + total / count;
  };
  return { date: dateOf(day), sales: 20, index: pooled(1), index7: pooled(7), index28: pooled(28) };
});

const { variables } = parseVariables(
  [
    'NEXT DAY LOG RATIO',
    'CLOSE LOG RATIO',
    'NEXT DAY ATR RETURN 0',
    'CLOSE ATR RETURN 0',
    'OC ATR RETURN 0',
    'SUBSEQUENT DAY ATR RETURN 20 0',
    'HIT OR MISS 1 1 5',
    'FUTURE SLOPE 25 0',
    'RSQ FUTURE SLOPE 25 0',
    'CURVATURE INDEX 20 20 0 1 50',
    'CURVATURE INDEX 21 20 0 1 50',
  ]
    .map((definition, i) => `T${i}: ${definition}`)
    .join('\n'),
);

describe.each(['index', 'index7', 'index28'] as const)('bars of %s', (value) => {
  it.each(PERIODS)(
    'by the %s give a warning for just those targets that a close or its last move predicts',
    (period) => {
      const bars = barsOf('flat', rows, value, period);
      const [{ values }] = computeVariables(variables, [bars]).markets;
      const predicts = (predictor: (t: number) => number, target: Float64Array) => {
        const pairs = Array.from(target, (value, t): [number, number] => [predictor(t), value]);
        return Math.abs(correlation(pairs.filter((pair) => pair.every(Number.isFinite)))!) > 0.1;
      };
      const predictors = [(t: number) => bars.close[t], (t: number) => bars.close[t] - bars.close[t - 1]];
      const predicted = variables.filter((_, i) => predictors.some((predictor) => predicts(predictor, values[i])));
      const warned = variables.filter((variable) => targetWarning(variable, { value, period }));
      expect(warned.map(({ definition }) => definition)).toEqual(predicted.map(({ definition }) => definition));
    },
  );
});

it('says which bars to use, and which target when no bars will do', () => {
  const [past, open, close] = parseVariables('A: RSI 5\nB: NEXT DAY LOG RATIO\nC: BULL 5 3 2').variables;
  expect(targetWarning(past, { value: 'index', period: 'day' })).toBeUndefined();
  expect(targetWarning(open, { value: 'adjusted28', period: 'week' })).toMatch(
    /Use bars of value adjusted and period week$/,
  );
  expect(targetWarning(open, { value: 'adjusted', period: 'week' })).toBeUndefined();
  expect(targetWarning(close, { value: 'adjusted', period: 'week' })).toContain('such as NEXT DAY ATR RETURN');
});
