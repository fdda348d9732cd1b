import { LIMITS } from '../limits.ts';
import { mean } from '../maths/moments.ts';
import { interquartileRange, kurtosisOf, quantiles, valuesAtPositions } from '../maths/quantiles.ts';
import { absolute, delta, map, spreadOrZero, subtract, zip, type Series } from '../maths/series.ts';
import { squashed } from '../maths/squash.ts';
import { whole, type Stated, type Topic } from './family.ts';

/** tails_n: how much further the upper tail reaches from the median than the lower, as a logarithm. */
function tailsOver(x: Series, n: number): Series {
  const k = Math.max(1, Math.round(n / 10));
  const [low, median, high] = valuesAtPositions(x, n, [k - 1, (n - 1) / 2, n - k]);
  return map(mean(absolute(x), n), (magnitude, t) => {
    const above = spreadOrZero(high[t] - median[t], magnitude);
    const below = spreadOrZero(median[t] - low[t], magnitude);
    return above === below ? 0 : Math.log(above / below);
  });
}

function kurtosisOver(x: Series, n: number): Series {
  const [q1, q2, q3, q5, q6, q7] = quantiles(
    x,
    n,
    [1, 2, 3, 5, 6, 7].map((eighths) => eighths / 8),
  );
  return map(interquartileRange(x, n, q2, q6), (range, t) => kurtosisOf(q7[t] - q1[t], q5[t] - q3[t], range));
}

/** Two infinite tails of one sign differ by 0. */
const tailsDifference = (short: number, long: number): number => (short === long ? 0 : short - long);

/** SK */
const skewness = (x: Series, n: number, m: number): Series =>
  squashed(m <= 1 ? tailsOver(x, n) : zip(tailsOver(x, n), tailsOver(x, n * m), tailsDifference), 0.8725);

/** KU */
const kurtosis = (x: Series, n: number, m: number): Series =>
  squashed(m <= 1 ? kurtosisOver(x, n) : subtract(kurtosisOver(x, n), kurtosisOver(x, n * m)), 1.5);

const rules: Stated<boolean>[] = [
  [`n·m ≤ ${LIMITS.window.toLocaleString('en-US')}`, ([n, m]) => n * m <= LIMITS.window],
];

export const distribution: Topic = {
  title: 'Shape of the distribution',
  notes: `l = n·max(m,1). With the window sorted as x_1 … x_n and k = max(1, round(n/10)),
tails_n = ln((x_{n+1−k} − med)/(med − x_k)): 0 when both spans are zero, and ±∞ when one is.
For m ≤ 1: SK(x) = S(0.8725·tails_n(x)) and KU(x) = S(1.5·kurt_n(x)). For m ≥ 2, subtract tails_l(x) or kurt_l(x) before
scaling, with ∞ − ∞ = 0. SK matches the original's output at n = 20, m = 1; how it varies with n is our choice.`,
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
