import { standardDeviation } from '../maths/moments.ts';
import { map, type Series } from '../maths/series.ts';
import { squash } from '../maths/squash.ts';
import { whole, type Family, type Topic } from './family.ts';

const ROOT3 = Math.sqrt(3);
const [G0, G1, G2, G3] = [1 + ROOT3, 3 + ROOT3, 3 - ROOT3, 1 - ROOT3].map((g) => g / (4 * Math.SQRT2));

/** N */
const span = (n: number): number => 2 ** Math.ceil(Math.log2(n));
/** w */
const history = (n: number): number => Math.max(250, 2 * span(n));

/** S(statistic(y)) at each bar. */
function wavelet(returns: Series, n: number, v: number, statistic: (y: Series) => number): Series {
  const N = span(n);
  const x = new Float64Array(N + 2);
  const y = x.subarray(0, N / 2 ** v);
  return map(standardDeviation(returns, history(n)), (spread, t) => {
    if (spread === 0) return 0;
    for (let i = 0; i < N; i++) x[i] = returns[t - N + 1 + i];
    for (let m = N; m > y.length; m /= 2) {
      // The filter wraps round to the start, which is about to be overwritten.
      x[m] = x[0];
      x[m + 1] = x[1];
      for (let i = 0; i < m; i += 2) x[i >> 1] = G0 * x[i] + G1 * x[i + 1] + G2 * x[i + 2] + G3 * x[i + 3];
    }
    for (let i = 0; i < y.length; i++) y[i] /= spread;
    return squash(statistic(y));
  });
}

function total(y: Series, term: (value: number, i: number) => number, from = 0): number {
  let result = 0;
  for (let i = from; i < y.length; i++) result += term(y[i], i);
  return result;
}

const average = (y: Series): number => total(y, (value) => value) / y.length;
const beta = (y: Series): number => Math.sqrt(2 * Math.log(y.length)) - 0.55;
const meanStep = (y: Series, size: (step: number) => number): number =>
  total(y, (value, i) => size(value - y[i - 1]), 1) / (y.length - 1);

function sampleVariance(y: Series): number {
  const centre = average(y);
  return total(y, (value) => (value - centre) ** 2) / (y.length - 1);
}

const WAVELET: Pick<Family, 'parameters' | 'rules' | 'range' | 'inputs' | 'standing' | 'first' | 'cost'> = {
  parameters: [whole('n', 3, 4096), whole('v', 1, 4)],
  rules: [['2^(v+1) ≤ n rounded up to a power of two', ([n, v]) => 2 ** (v + 1) <= span(n)]],
  range: '±50',
  inputs: 'C',
  standing: 'C',
  first: ['w', ([n]) => history(n)],
  cost: ([n]) => 8 * span(n),
};

export const daubechies: Topic = {
  title: 'Daubechies wavelets',
  notes: `N is n rounded up to a power of two. The level v is 1 … 4, with 2^{v+1} ≤ N. Start from the window N of r, oldest first.
Apply v times: x_0 … x_{m−1} becomes x′_i = Σ_{j=0…3} g_j·x_{(2i+j) mod m} for i < m/2, where
g = (1+√3, 3+√3, 3−√3, 1−√3)/(4√2). Divide the J = N/2^v results by SD_w(r), w = max(250, 2N), and call them y.
Δy are the J−1 steps between adjacent y. β = √(2·ln J) − 0.55. If SD_w(r) = 0 the value is 0.`,
  families: [
    {
      name: 'DAUB MEAN',
      ...WAVELET,
      formula: 'S(0.6·√J·mean y)',
      compute: ({ returns }, [n, v]) => wavelet(returns, n, v, (y) => 0.6 * Math.sqrt(y.length) * average(y)),
    },
    {
      name: 'DAUB MIN',
      ...WAVELET,
      formula: 'S(0.8·(min y + β))',
      compute: ({ returns }, [n, v]) =>
        wavelet(returns, n, v, (y) => 0.8 * (y.reduce((a, b) => Math.min(a, b)) + beta(y))),
    },
    {
      name: 'DAUB MAX',
      ...WAVELET,
      formula: 'S(0.8·(max y − β))',
      compute: ({ returns }, [n, v]) =>
        wavelet(returns, n, v, (y) => 0.8 * (y.reduce((a, b) => Math.max(a, b)) - beta(y))),
    },
    {
      name: 'DAUB STD',
      ...WAVELET,
      formula: 'S(0.6·ln(Σ(y − mean y)²/(J−1)))',
      compute: ({ returns }, [n, v]) => wavelet(returns, n, v, (y) => 0.6 * Math.log(sampleVariance(y))),
    },
    {
      name: 'DAUB ENERGY',
      ...WAVELET,
      formula: 'S(0.6·ln(Σy²/J))',
      compute: ({ returns }, [n, v]) =>
        wavelet(returns, n, v, (y) => 0.6 * Math.log(total(y, (value) => value ** 2) / y.length)),
    },
    {
      name: 'DAUB NL ENERGY',
      ...WAVELET,
      formula: 'S(0.6·ln(Σ(Δy)²/(2(J−1))))',
      compute: ({ returns }, [n, v]) =>
        wavelet(returns, n, v, (y) => 0.6 * Math.log(meanStep(y, (step) => step ** 2) / 2)),
    },
    {
      name: 'DAUB CURVE',
      ...WAVELET,
      formula: 'S(1.2·ln(Σ abs(Δy)/(J−1)))',
      compute: ({ returns }, [n, v]) => wavelet(returns, n, v, (y) => 1.2 * Math.log(meanStep(y, Math.abs))),
    },
  ],
};
