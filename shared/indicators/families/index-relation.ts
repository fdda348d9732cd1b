import type { Market } from '../market.ts';
import { covariance, mean, standardDeviation } from '../maths/moments.ts';
import { lineResiduals } from '../maths/regression.ts';
import { delta, divide, quotient, zip, type Series } from '../maths/series.ts';
import { squashed } from '../maths/squash.ts';
import { whole, type Topic } from './family.ts';
import { firstPurified, purifiedIndex } from './purified-index.ts';

/** IC */
function correlation(market: Market, index: Market, n: number): Series {
  const together = covariance(market.logPrice, index.logPrice, n);
  return zip(
    standardDeviation(market.logPrice, n),
    standardDeviation(index.logPrice, n),
    (own, other, t) => 50 * Math.max(-1, Math.min(1, quotient(together[t], own * other))),
  );
}

export const indexRelation: Topic = {
  title: 'Relation to index 1',
  notes: `These run over the bars that the market and index 1 have in common, and First counts those bars. p^I is the index's p.

PURIFIED INDEX removes from the index close y (typically VIX) the part that the market's recent behaviour explains.
Limits: mode 0 … 3; k = 1 or 2; kinds 1 … 3; count 1 … 10, followed by exactly that many distinct lengths ℓ ≥ 3;
k ≤ kinds·count; n ≥ k + 2. Each ℓ supplies the first *kinds* of these candidates: linear ⟨u_1,c⟩_ℓ, quadratic ⟨u_2,c⟩_ℓ,
volatility MA_{ℓ−1}(abs r). At every bar, regress y (with intercept) on each set of k candidates over the n bars **before** t and keep
the set with the least squared error SSE. Singular sets are skipped (missing if all are); ties go to the earlier set, ordered by ℓ as
written and then by kind. ŷ is that model's value at t, R² its fit, s = √(SSE/(n−k−1)). The mean R² and each candidate's percentage of all selections
are reported for each market.`,
  families: [
    {
      name: 'INDEX CORRELATION',
      parameters: [whole('n', 3)],
      formula: 'IC = 50 × Pearson correlation of p and p^I over the window',
      range: '±50',
      inputs: 'OHLC, I',
      standing: 'M',
      first: ['n−1', ([n]) => n - 1],
      barsIndexModifiers: true,
      relate: (market, index, [n]) => correlation(market, index, n),
    },
    {
      name: 'DELTA INDEX CORRELATION',
      parameters: [whole('n', 3), whole('d')],
      formula: 'Δ_d IC',
      range: '±100',
      inputs: 'OHLC, I',
      standing: 'M',
      first: ['n−1+d', ([n, d]) => n - 1 + d],
      barsIndexModifiers: true,
      relate: (market, index, [n, d]) => delta(correlation(market, index, n), d),
    },
    {
      name: 'DEVIATION FROM INDEX FIT',
      parameters: [whole('n', 3), whole('a', 0)],
      formula:
        'S(0.6·MA_{max(a,1)}(last e/rms e)); e = residuals of the line of p on p^I, refitted at each bar over the window n',
      range: '±50',
      inputs: 'OHLC, I',
      standing: 'C',
      first: ['n+max(a,1)−2', ([n, a]) => n + Math.max(a, 1) - 2],
      barsIndexModifiers: true,
      relate: (market, index, [n, a]) => {
        const { last, rms } = lineResiduals(market.logPrice, index.logPrice, n);
        return squashed(mean(divide(last, rms), Math.max(a, 1)), 0.6);
      },
    },
    {
      name: 'PURIFIED INDEX',
      parameters: [
        whole('mode', 0, 3),
        whole('n', 3),
        whole('k', 1, 2),
        whole('kinds', 1, 3),
        whole('count', 1, 10),
        { ...whole('ℓ', 3), repeats: true },
      ],
      rules: [
        ['k ≤ kinds·count', ([, , k, kinds, count]) => k <= kinds * count],
        ['n ≥ k + 2', ([, n, k]) => n >= k + 2],
        ['each ℓ different', ([, , , , count, ...lengths]) => new Set(lengths).size === count],
      ],
      formula: 'mode 0: 100·(y−ŷ)/y; 1: 100·(y−R²ŷ)/y; 2: (y−ŷ)/s; 3: (y−R²ŷ)/s',
      range: 'any',
      inputs: 'C, I',
      standing: 'C',
      first: ['n+max ℓ−1', firstPurified],
      barsIndexModifiers: true,
      cost: ([, , k, kinds, count]) => 300 * kinds * count + 50 * (kinds * count) ** k,
      relate: purifiedIndex,
    },
  ],
};
