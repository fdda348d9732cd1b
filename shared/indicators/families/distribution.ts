import { LIMITS } from '../limits.ts';
import { interquartileRange, kurtosisOf, quantiles, skewOf } from '../maths/quantiles.ts';
import { delta, map, scale, subtract, type Series } from '../maths/series.ts';
import { squashed } from '../maths/squash.ts';
import { whole, type Stated, type Topic } from './family.ts';

function skewOver(x: Series, n: number): Series {
  const [q25, q50, q75] = quantiles(x, n, [0.25, 0.5, 0.75]);
  return map(interquartileRange(x, n, q25, q75), (range, t) => skewOf(q25[t], q50[t], q75[t], range));
}

function kurtosisOver(x: Series, n: number): Series {
  const [q1, q2, q3, q5, q6, q7] = quantiles(
    x,
    n,
    [1, 2, 3, 5, 6, 7].map((eighths) => eighths / 8),
  );
  return map(interquartileRange(x, n, q2, q6), (range, t) => kurtosisOf(q7[t] - q1[t], q5[t] - q3[t], range));
}

/** SK */
const skewness = (x: Series, n: number, m: number): Series =>
  m <= 1 ? scale(skewOver(x, n), 50) : scale(subtract(skewOver(x, n), skewOver(x, n * m)), 25);

/** KU */
const kurtosis = (x: Series, n: number, m: number): Series =>
  squashed(m <= 1 ? kurtosisOver(x, n) : subtract(kurtosisOver(x, n), kurtosisOver(x, n * m)), 1.5);

const rules: Stated<boolean>[] = [
  [`n·m ≤ ${LIMITS.window.toLocaleString('en-US')}`, ([n, m]) => n * m <= LIMITS.window],
];

export const distribution: Topic = {
  title: 'Shape of the distribution',
  notes: `n ≥ 5; m is a whole number ≥ 0; l = n·max(m,1). For m ≤ 1: SK(x) = 50·skew_n(x) and KU(x) = S(1.5·kurt_n(x)).
For m ≥ 2: SK(x) = 25·(skew_n(x) − skew_l(x)) and KU(x) = S(1.5·(kurt_n(x) − kurt_l(x))).`,
  families: [
    {
      name: 'PRICE SKEWNESS',
      parameters: [whole('n', 5), whole('m', 0)],
      rules,
      formula: 'SK(c)',
      range: '±50',
      inputs: 'C',
      standing: 'C',
      first: ['l−1', ([n, m]) => n * Math.max(m, 1) - 1],
      compute: ({ logClose }, [n, m]) => skewness(logClose, n, m),
    },
    {
      name: 'CHANGE SKEWNESS',
      parameters: [whole('n', 5), whole('m', 0)],
      rules,
      formula: 'SK(r)',
      range: '±50',
      inputs: 'C',
      standing: 'C',
      first: ['l', ([n, m]) => n * Math.max(m, 1)],
      compute: ({ returns }, [n, m]) => skewness(returns, n, m),
    },
    {
      name: 'PRICE KURTOSIS',
      parameters: [whole('n', 5), whole('m', 0)],
      rules,
      formula: 'KU(c)',
      range: '±50',
      inputs: 'C',
      standing: 'C',
      first: ['l−1', ([n, m]) => n * Math.max(m, 1) - 1],
      compute: ({ logClose }, [n, m]) => kurtosis(logClose, n, m),
    },
    {
      name: 'CHANGE KURTOSIS',
      parameters: [whole('n', 5), whole('m', 0)],
      rules,
      formula: 'KU(r)',
      range: '±50',
      inputs: 'C',
      standing: 'C',
      first: ['l', ([n, m]) => n * Math.max(m, 1)],
      compute: ({ returns }, [n, m]) => kurtosis(returns, n, m),
    },
    {
      name: 'DELTA PRICE SKEWNESS',
      parameters: [whole('n', 5), whole('m', 0), whole('d')],
      rules,
      formula: 'Δ_d SK(c)',
      range: '±100',
      inputs: 'C',
      standing: 'C',
      first: ['l−1+d', ([n, m, d]) => n * Math.max(m, 1) - 1 + d],
      compute: ({ logClose }, [n, m, d]) => delta(skewness(logClose, n, m), d),
    },
    {
      name: 'DELTA CHANGE SKEWNESS',
      parameters: [whole('n', 5), whole('m', 0), whole('d')],
      rules,
      formula: 'Δ_d SK(r)',
      range: '±100',
      inputs: 'C',
      standing: 'C',
      first: ['l+d', ([n, m, d]) => n * Math.max(m, 1) + d],
      compute: ({ returns }, [n, m, d]) => delta(skewness(returns, n, m), d),
    },
    {
      name: 'DELTA PRICE KURTOSIS',
      parameters: [whole('n', 5), whole('m', 0), whole('d')],
      rules,
      formula: 'Δ_d KU(c)',
      range: '±100',
      inputs: 'C',
      standing: 'C',
      first: ['l−1+d', ([n, m, d]) => n * Math.max(m, 1) - 1 + d],
      compute: ({ logClose }, [n, m, d]) => delta(kurtosis(logClose, n, m), d),
    },
    {
      name: 'DELTA CHANGE KURTOSIS',
      parameters: [whole('n', 5), whole('m', 0), whole('d')],
      rules,
      formula: 'Δ_d KU(r)',
      range: '±100',
      inputs: 'C',
      standing: 'C',
      first: ['l+d', ([n, m, d]) => n * Math.max(m, 1) + d],
      compute: ({ returns }, [n, m, d]) => delta(kurtosis(returns, n, m), d),
    },
  ],
};
