import type { Market } from '../market.ts';
import { highest, lowest, type Direction } from '../maths/extremes.ts';
import { covariance, mean, standardDeviation, sum } from '../maths/moments.ts';
import { medianAndRange, quantiles } from '../maths/quantiles.ts';
import { slope } from '../maths/regression.ts';
import { delta, divide, lag, map, quotient, scale, subtract, zip, type Series } from '../maths/series.ts';
import { squashed } from '../maths/squash.ts';
import { LONG_WINDOW_FITS, longWindow, MULTIPLIER, SHORT_UNDER_LONG, whole, type Topic } from './family.ts';

/** The bars that say what is usual for a market. */
const YEAR = 250;

/** z_M */
const momentum = (volume: Series, n: number, m: number): Series =>
  zip(mean(volume, n), mean(volume, longWindow(n, m)), (short, long) =>
    short === 0 || long === 0 ? 0 : 3 * Math.log(short / long),
  );

/** z_W. The weighted mean less the plain one is the covariance of price and volume, over the mean volume. */
function weightedOverPlain({ close, volume }: Market, n: number): Series {
  const excess = divide(covariance(close, volume, n), mean(volume, n));
  return zip(excess, mean(close, n), (gap, plain) => (1000 / Math.sqrt(n)) * Math.log1p(gap / plain));
}

/** z_F */
const priceVolumeFit = ({ logClose, volume }: Market, n: number): Series =>
  scale(slope(logClose, map(volume, Math.log1p), n), 9);

/** z_O */
function onBalance({ close, volume }: Market, n: number): Series {
  const signed = map(delta(close, 1), (move, t) => Math.sign(move) * volume[t]);
  return scale(divide(sum(signed, n), sum(volume, n)), 0.6 * Math.sqrt(n));
}

/** z_+ and z_− */
function returnsOnVolume({ returns, volume }: Market, n: number, direction: Direction): Series {
  const counted = zip(returns, delta(volume, 1), (r, change) => (Math.sign(change) === direction ? r : 0));
  return scale(divide(sum(counted, n), standardDeviation(returns, Math.max(YEAR, 2 * n))), 0.5 / Math.sqrt(n));
}

/** z_P and z_S */
function priceWithVolume({ returns, volume }: Market, n: number, combine: (v: number, q: number) => number): Series {
  const v = divide(volume, lag(quantiles(volume, YEAR, [0.5])[0], 1));
  const { median, range } = medianAndRange(returns, YEAR);
  const q = divide(subtract(returns, lag(median, 1)), lag(range, 1));
  return scale(mean(zip(v, q, combine), n), 0.25 * Math.sqrt(n));
}

const product = (v: number, q: number): number => v * q;
const signedSum = (v: number, q: number): number => (q < 0 ? -1 : 1) * (v + Math.abs(q));

/** z_R */
function reactivity({ high, low, close, volume }: Market, n: number): Series {
  const range = subtract(highest(high, n + 1), lowest(low, n + 1));
  const traded = sum(volume, n);
  const weight = 2 / (8 * n + 1);
  let usualRange = range[n];
  let usualTraded = traded[n];
  return map(delta(close, n), (move, t) => {
    usualRange += weight * (range[t] - usualRange);
    usualTraded += weight * (traded[t] - usualTraded);
    const aspect = traded[t] === 0 ? 1 : quotient(quotient(range[t], usualRange), quotient(traded[t], usualTraded));
    return quotient(0.6 * aspect * move, usualRange);
  });
}

export const volumeFlow: Topic = {
  title: 'Volume',
  notes: `- z_M = 3·ln(MA_n(V)/MA_l(V)), with l = ⌊n·m + 1e-9⌋; 0 if either mean is 0.
- z_W(n) = (1000/√n)·ln((Σ_n(V·C)/Σ_n V)/MA_n(C)); 0 if Σ_n V = 0.
- z_F(n) = 9 × the least-squares slope of c on ln(V+1) over the window n.
- z_O = 0.6·√n·Σ_n(V·sign(C − C[1]))/Σ_n V.
- z_± = 0.5·Σ_n(r·1{…})/(√n·SD_w(r)), w = max(250, 2n). The condition is V > V[1] for z_+ and V < V[1] for z_−.
- v = V/med(V) and q = (r − med(r))/IQR(r), with med and IQR over the 250 bars before t; both from bar 251.
  z_P = 0.25·√n·MA_n(v·q). z_S = 0.25·√n·MA_n(σ·(v + abs q)), σ = −1 if q < 0, else 1.
- Reactivity: G = max_{n+1} H − min_{n+1} L and U = Σ_n V. Ḡ and Ū equal G and U at bar n, then follow x̄ ← x̄ + α(x − x̄) with
  α = 2/(8n+1), updated before use. z_R = 0.6·a·Δ_n C/Ḡ, where a = (G/Ḡ)/(U/Ū), or 1 if U = 0.`,
  families: [
    {
      name: 'VOLUME MOMENTUM',
      parameters: [whole('n'), MULTIPLIER],
      rules: [LONG_WINDOW_FITS],
      formula: 'S(z_M)',
      range: '±50',
      inputs: 'V',
      standing: 'V',
      first: ['l−1', ([n, m]) => longWindow(n, m) - 1],
      compute: ({ volume }, [n, m]) => squashed(momentum(volume, n, m)),
    },
    {
      name: 'DELTA VOLUME MOMENTUM',
      parameters: [whole('n'), MULTIPLIER, whole('d')],
      rules: [LONG_WINDOW_FITS],
      formula: 'S(Δ_d z_M)',
      range: '±50',
      inputs: 'V',
      standing: 'C',
      first: ['l−1+d', ([n, m, d]) => longWindow(n, m) - 1 + d],
      compute: ({ volume }, [n, m, d]) => squashed(delta(momentum(volume, n, m), d)),
    },
    {
      name: 'VOLUME WEIGHTED MA OVER MA',
      parameters: [whole('n', 2)],
      formula: 'S(z_W(n))',
      range: '±50',
      inputs: 'CV',
      standing: 'B',
      first: ['n−1', ([n]) => n - 1],
      compute: (market, [n]) => squashed(weightedOverPlain(market, n)),
    },
    {
      name: 'DIFF VOLUME WEIGHTED MA OVER MA',
      parameters: [whole('s', 2), whole('l', 3)],
      rules: [SHORT_UNDER_LONG],
      formula: 'S(z_W(s) − z_W(l))',
      range: '±50',
      inputs: 'CV',
      standing: 'C',
      first: ['l−1', ([, l]) => l - 1],
      compute: (market, [s, l]) => squashed(subtract(weightedOverPlain(market, s), weightedOverPlain(market, l))),
    },
    {
      name: 'PRICE VOLUME FIT',
      parameters: [whole('n', 2)],
      formula: 'S(z_F(n))',
      range: '±50',
      inputs: 'CV',
      standing: 'B',
      first: ['n−1', ([n]) => n - 1],
      compute: (market, [n]) => squashed(priceVolumeFit(market, n)),
    },
    {
      name: 'DIFF PRICE VOLUME FIT',
      parameters: [whole('s', 2), whole('l', 3)],
      rules: [SHORT_UNDER_LONG],
      formula: 'S(z_F(s) − z_F(l))',
      range: '±50',
      inputs: 'CV',
      standing: 'C',
      first: ['l−1', ([, l]) => l - 1],
      compute: (market, [s, l]) => squashed(subtract(priceVolumeFit(market, s), priceVolumeFit(market, l))),
    },
    {
      name: 'DELTA PRICE VOLUME FIT',
      parameters: [whole('n', 2), whole('d')],
      formula: 'S(Δ_d z_F(n))',
      range: '±50',
      inputs: 'CV',
      standing: 'C',
      first: ['n−1+d', ([n, d]) => n - 1 + d],
      compute: (market, [n, d]) => squashed(delta(priceVolumeFit(market, n), d)),
    },
    {
      name: 'ON BALANCE VOLUME',
      parameters: [whole('n')],
      formula: 'S(z_O)',
      range: '±50',
      inputs: 'CV',
      standing: 'B',
      first: ['n', ([n]) => n],
      compute: (market, [n]) => squashed(onBalance(market, n)),
    },
    {
      name: 'DELTA ON BALANCE VOLUME',
      parameters: [whole('n'), whole('d')],
      formula: 'S(Δ_d z_O)',
      range: '±50',
      inputs: 'CV',
      standing: 'C',
      first: ['n+d', ([n, d]) => n + d],
      compute: (market, [n, d]) => squashed(delta(onBalance(market, n), d)),
    },
    {
      name: 'POSITIVE VOLUME INDICATOR',
      parameters: [whole('n')],
      formula: 'S(z_+)',
      range: '±50',
      inputs: 'CV',
      standing: 'B',
      first: ['w', ([n]) => Math.max(YEAR, 2 * n)],
      compute: (market, [n]) => squashed(returnsOnVolume(market, n, 1)),
    },
    {
      name: 'DELTA POSITIVE VOLUME INDICATOR',
      parameters: [whole('n'), whole('d')],
      formula: 'S(Δ_d z_+)',
      range: '±50',
      inputs: 'CV',
      standing: 'C',
      first: ['w+d', ([n, d]) => Math.max(YEAR, 2 * n) + d],
      compute: (market, [n, d]) => squashed(delta(returnsOnVolume(market, n, 1), d)),
    },
    {
      name: 'NEGATIVE VOLUME INDICATOR',
      parameters: [whole('n')],
      formula: 'S(z_−)',
      range: '±50',
      inputs: 'CV',
      standing: 'B',
      first: ['w', ([n]) => Math.max(YEAR, 2 * n)],
      compute: (market, [n]) => squashed(returnsOnVolume(market, n, -1)),
    },
    {
      name: 'DELTA NEGATIVE VOLUME INDICATOR',
      parameters: [whole('n'), whole('d')],
      formula: 'S(Δ_d z_−)',
      range: '±50',
      inputs: 'CV',
      standing: 'C',
      first: ['w+d', ([n, d]) => Math.max(YEAR, 2 * n) + d],
      compute: (market, [n, d]) => squashed(delta(returnsOnVolume(market, n, -1), d)),
    },
    {
      name: 'PRODUCT PRICE VOLUME',
      parameters: [whole('n')],
      formula: 'S(z_P)',
      range: '±50',
      inputs: 'CV',
      standing: 'C',
      first: ['250+n', ([n]) => 250 + n],
      compute: (market, [n]) => squashed(priceWithVolume(market, n, product)),
    },
    {
      name: 'DELTA PRODUCT PRICE VOLUME',
      parameters: [whole('n'), whole('d')],
      formula: 'S(Δ_d z_P)',
      range: '±50',
      inputs: 'CV',
      standing: 'C',
      first: ['250+n+d', ([n, d]) => 250 + n + d],
      compute: (market, [n, d]) => squashed(delta(priceWithVolume(market, n, product), d)),
    },
    {
      name: 'SUM PRICE VOLUME',
      parameters: [whole('n')],
      formula: 'S(z_S)',
      range: '±50',
      inputs: 'CV',
      standing: 'C',
      first: ['250+n', ([n]) => 250 + n],
      compute: (market, [n]) => squashed(priceWithVolume(market, n, signedSum)),
    },
    {
      name: 'DELTA SUM PRICE VOLUME',
      parameters: [whole('n'), whole('d')],
      formula: 'S(Δ_d z_S)',
      range: '±50',
      inputs: 'CV',
      standing: 'C',
      first: ['250+n+d', ([n, d]) => 250 + n + d],
      compute: (market, [n, d]) => squashed(delta(priceWithVolume(market, n, signedSum), d)),
    },
    {
      name: 'REACTIVITY',
      parameters: [whole('n')],
      formula: 'S(z_R)',
      range: '±50',
      inputs: 'HLCV',
      standing: 'B',
      first: ['n', ([n]) => n],
      compute: (market, [n]) => squashed(reactivity(market, n)),
    },
    {
      name: 'DELTA REACTIVITY',
      parameters: [whole('n'), whole('d')],
      formula: 'S(0.5·Δ_d z_R)',
      range: '±50',
      inputs: 'HLCV',
      standing: 'C',
      first: ['n+d', ([n, d]) => n + d],
      compute: (market, [n, d]) => squashed(delta(reactivity(market, n), d), 0.5),
    },
    {
      name: 'MIN REACTIVITY',
      parameters: [whole('n'), whole('k')],
      formula: 'S(min_k z_R)',
      range: '±50',
      inputs: 'HLCV',
      standing: 'B',
      first: ['n+k−1', ([n, k]) => n + k - 1],
      compute: (market, [n, k]) => squashed(lowest(reactivity(market, n), k)),
    },
    {
      name: 'MAX REACTIVITY',
      parameters: [whole('n'), whole('k')],
      formula: 'S(max_k z_R)',
      range: '±50',
      inputs: 'HLCV',
      standing: 'B',
      first: ['n+k−1', ([n, k]) => n + k - 1],
      compute: (market, [n, k]) => squashed(highest(reactivity(market, n), k)),
    },
  ],
};
