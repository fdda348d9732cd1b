import type { Market } from '../market.ts';
import { highest, lowest } from '../maths/extremes.ts';
import { lineResiduals } from '../maths/regression.ts';
import { map, zip, type Series } from '../maths/series.ts';
import { real, whole, type Topic } from './family.ts';

/** R_n of the moves from each close to the next bar's `price`. */
function relativeStrength(price: Series, close: Series, n: number): Series {
  const out = new Float64Array(close.length).fill(NaN, 0, n);
  let up = 0;
  let down = 0;
  for (let t = 1; t < n && t < close.length; t++) {
    up += Math.max(price[t] - close[t - 1], 0) / (n - 1);
    down += Math.max(close[t - 1] - price[t], 0) / (n - 1);
  }
  const keep = 1 - 1 / n;
  const halfWeight = 0.5 / n;
  let value = up + down === 0 ? 50 : 100 * (up / (up + down));
  for (let t = n; t < close.length; t++) {
    const move = price[t] - close[t - 1];
    up = keep * up + halfWeight * (Math.abs(move) + move);
    down = keep * down + halfWeight * (Math.abs(move) - move);
    // With no move the ratio stands, though over a long flat stretch both of its terms fade to nothing.
    if (move !== 0) value = 100 * (up / (up + down));
    out[t] = value;
  }
  return out;
}

const rsi = (close: Series, n: number): Series => relativeStrength(close, close, n);

const conditionalPrice = ({ high, low, close }: Market): Series =>
  map(close, (price, t) => {
    const quarter = (high[t] - low[t]) / 4;
    if (price - low[t] < quarter) return low[t];
    return high[t] - price < quarter ? high[t] : price;
  });

/** RSI 2 piles up at its ends. This spreads it out again. */
const inverseLogistic = (value: number): number => -10 * Math.log(2 / (1 + 0.00999 * (2 * value - 100)) - 1);

/** Overwrites `x` from bar `from` on. */
function smooth(x: Series, from: number): Series {
  for (let t = from; t < x.length; t++) x[t] += (2 * (x[t - 1] - x[t])) / 3;
  return x;
}

function stochasticK({ high, low, close }: Market, n: number): Series {
  const position = zip(lowest(low, n), highest(high, n), (bottom, top, t) =>
    top === bottom ? 50 : 100 * ((close[t] - bottom) / (top - bottom)),
  );
  return smooth(position, n);
}

export const oscillators: Topic = {
  title: 'RSI and stochastics',
  notes: `R_n(δ) for a series of moves δ_t, t ≥ 1: start U and D as the means of max(δ,0) and max(−δ,0) over bars 1 … n−1. At each bar
from n on, U ← U + (max(δ,0) − U)/n and likewise D. R = 100·U/(U+D), or 50 if U + D = 0. RSI_n = R_n(C − C[1]).

Stochastic position: s = 100·(C − min_n L)/(max_n H − min_n L), or 50 for a flat window.`,
  families: [
    {
      name: 'RSI',
      parameters: [whole('n', 2)],
      formula: 'RSI_n',
      range: '0…100',
      inputs: 'C',
      standing: 'B',
      first: ['n', ([n]) => n],
      memory: 'recursive',
      compute: ({ close }, [n]) => rsi(close, n),
    },
    {
      name: 'HI_RSI',
      parameters: [whole('n', 2)],
      formula: 'R_n(H − C[1])',
      range: '0…100',
      inputs: 'HC',
      standing: 'B',
      first: ['n', ([n]) => n],
      memory: 'recursive',
      compute: ({ high, close }, [n]) => relativeStrength(high, close, n),
    },
    {
      name: 'LO_RSI',
      parameters: [whole('n', 2)],
      formula: 'R_n(L − C[1])',
      range: '0…100',
      inputs: 'LC',
      standing: 'B',
      first: ['n', ([n]) => n],
      memory: 'recursive',
      compute: ({ low, close }, [n]) => relativeStrength(low, close, n),
    },
    {
      name: 'COND_RSI',
      parameters: [whole('n', 2)],
      formula: 'R_n(X − C[1]); X = L if C−L < (H−L)/4, H if H−C < (H−L)/4, otherwise C',
      range: '0…100',
      inputs: 'HLC',
      standing: 'V',
      first: ['n', ([n]) => n],
      memory: 'recursive',
      compute: (market, [n]) => relativeStrength(conditionalPrice(market), market.close, n),
    },
    {
      name: 'DETRENDED RSI',
      parameters: [whole('a', 2), whole('b', 3), whole('n', 3)],
      rules: [['a < b', ([a, b]) => a < b]],
      formula:
        'residual at t of the least-squares line (with intercept) of y on RSI_b over the window n. y = RSI_a, but for a = 2, y = −10·ln(2/(1 + 0.00999·(2·RSI_2 − 100)) − 1)',
      range: 'any',
      inputs: 'C',
      standing: 'V',
      first: ['b+n−1', ([, b, n]) => b + n - 1],
      memory: 'recursive',
      compute: ({ close }, [a, b, n]) =>
        lineResiduals(a === 2 ? map(rsi(close, 2), inverseLogistic) : rsi(close, a), rsi(close, b), n).last,
    },
    {
      name: 'THRESHOLDED RSI',
      parameters: [whole('n', 2), real('hi', 0, 100), real('lo', 0, 100)],
      rules: [['lo < hi', ([, hi, lo]) => lo < hi]],
      formula: '1{RSI_n ≥ hi} − 1{RSI_n ≤ lo}',
      range: '−1, 0, 1',
      inputs: 'C',
      standing: 'B',
      first: ['n', ([n]) => n],
      memory: 'recursive',
      compute: ({ close }, [n, hi, lo]) => map(rsi(close, n), (value) => Number(value >= hi) - Number(value <= lo)),
    },
    {
      name: 'STOCHASTIC K',
      parameters: [whole('n', 2)],
      formula: 'K = s at bar n−1, afterwards (s + 2·K[1])/3',
      range: '0…100',
      inputs: 'HLC',
      standing: 'B',
      first: ['n−1', ([n]) => n - 1],
      memory: 'recursive',
      compute: (market, [n]) => stochasticK(market, n),
    },
    {
      name: 'STOCHASTIC D',
      parameters: [whole('n', 2)],
      formula: 'D = K at bars n−1 and n, afterwards (K + 2·D[1])/3',
      range: '0…100',
      inputs: 'HLC',
      standing: 'B',
      first: ['n−1', ([n]) => n - 1],
      memory: 'recursive',
      compute: (market, [n]) => smooth(stochasticK(market, n), n + 1),
    },
  ],
};
