import type { Market } from '../market.ts';
import { mean } from '../maths/moments.ts';
import { delta, divide, map, missing, scale, zip, type Series } from '../maths/series.ts';
import { squash, squashed } from '../maths/squash.ts';
import { whole, type Topic } from './family.ts';

type Part = 'real' | 'imaginary';

const PERIOD = whole('P', 2, 500);

/** h_re or h_im, for 0 … 4Q bars back. */
function weights(part: Part, P: number, Q: number): Series {
  const W = 2 * Q;
  const N = 2 ** Math.ceil(Math.log2(3 * W + 1 - 2 * P));
  const gamma = (f: number): number => Math.exp(-((W * f) ** 2));
  const response = (f: number): number =>
    part === 'real'
      ? gamma(f - 1 / Q) + gamma(f + 1 / Q) - 2 * gamma(f) * gamma(1 / Q)
      : gamma(f - 1 / Q) - gamma(f + 1 / Q);
  const wave = part === 'real' ? Math.cos : Math.sin;
  const h = new Float64Array(2 * W + 1);
  for (let i = 1; i <= N / 2; i++) {
    const gain = ((i === N / 2 ? 1 : 2) * response(i / N)) / response(1 / Q) / N;
    // Far from 1/Q the response underflows, which leaves some 50 terms however long the period.
    if (gain !== 0) for (let j = 0; j < h.length; j++) h[j] += gain * wave((2 * Math.PI * i * (2 * P - j)) / N);
  }
  return h;
}

/** Re_Q or Im_Q */
function filtered(c: Series, part: Part, P: number, Q: number): Series {
  if (c.length <= 4 * Q) return missing(c.length);
  const h = weights(part, P, Q);
  return map(mean(c, h.length), (centre, t) => {
    let total = 0;
    for (let j = 0; j < h.length; j++) total += h[j] * (c[t - j] - centre);
    return total;
  });
}

/** a or b for Q = P; a′ or b′ for Q = 2P. */
const scaled = (market: Market, part: Part, P: number, Q: number): Series =>
  scale(divide(filtered(market.logClose, part, P, Q), market.logAtr(4 * P)), 3 / Math.sqrt(P));

const withSlower = (market: Market, part: Part, P: number, combine: (fast: number, slow: number) => number): Series =>
  squashed(zip(scaled(market, part, P, P), scaled(market, part, P, 2 * P), combine));

const halfDifference = (fast: number, slow: number): number => (fast - slow) / 2;
const agreement = (fast: number, slow: number): number => (fast * slow > 0 ? 2 * Math.abs(fast) * slow : 0);

function phaseRate(c: Series, P: number): Series {
  const phase = zip(filtered(c, 'real', P, P), filtered(c, 'imaginary', P, P), (re, im) => Math.atan2(-im, re));
  return map(delta(phase, 1), (change) => {
    const turns = change / (2 * Math.PI);
    return squash(2 * (P * (turns - Math.ceil(turns - 0.5)) - 1));
  });
}

const cost = ([P]: number[]): number => 12 * P;

export const morlet: Topic = {
  title: 'Morlet wavelets',
  notes: `The period P is ≥ 2. Every filter is centred 2P bars back. For a filter period Q (P or 2P) set W = 2Q, γ(f) = exp(−(W·f)²), and
let N be the smallest power of two ≥ 3W + 1 − 2P. The frequency responses and the weights for j = 0 … 2W bars back are

    G_re(f) = γ(f − 1/Q) + γ(f + 1/Q) − 2·γ(f)·γ(1/Q)        G_im(f) = γ(f − 1/Q) − γ(f + 1/Q)
    h_re(j) = (1/N)·Σ_{i=1…N/2} ω_i·(G_re(i/N)/G_re(1/Q))·cos(2π·i·(2P − j)/N)      ω_i = 2, but ω_{N/2} = 1
    h_im(j) = the same with G_im and sin

Re_Q = Σ_j h_re(j)·(c[j] − MA_{2W+1}(c)), and Im_Q likewise. The weights are fixed, so no FFT is needed. For
c_t = cos(2πt/10) and P = Q = 10, Re = cos θ and Im = −sin θ within 1e-4, θ = 2π(t−20)/10; Im has the sign of the velocity.

With κ = 3/(√P·LATR_{4P}): a = κ·Re_P, a′ = κ·Re_{2P}, b = κ·Im_P, b′ = κ·Im_{2P}. x⊗y = sign(x)·x·y if x·y > 0, else 0.`,
  families: [
    {
      name: 'REAL MORLET',
      parameters: [PERIOD],
      formula: 'S(a)',
      range: '±50',
      inputs: 'HLC',
      standing: 'C',
      first: ['4P', ([P]) => 4 * P],
      cost,
      compute: (market, [P]) => squashed(scaled(market, 'real', P, P)),
    },
    {
      name: 'REAL DIFF MORLET',
      parameters: [PERIOD],
      formula: 'S((a − a′)/2)',
      range: '±50',
      inputs: 'HLC',
      standing: 'C',
      first: ['8P', ([P]) => 8 * P],
      cost,
      compute: (market, [P]) => withSlower(market, 'real', P, halfDifference),
    },
    {
      name: 'REAL PRODUCT MORLET',
      parameters: [PERIOD],
      formula: 'S(2·(a⊗a′))',
      range: '±50',
      inputs: 'HLC',
      standing: 'C',
      first: ['8P', ([P]) => 8 * P],
      cost,
      compute: (market, [P]) => withSlower(market, 'real', P, agreement),
    },
    {
      name: 'IMAG MORLET',
      parameters: [PERIOD],
      formula: 'S(b)',
      range: '±50',
      inputs: 'HLC',
      standing: 'C',
      first: ['4P', ([P]) => 4 * P],
      cost,
      compute: (market, [P]) => squashed(scaled(market, 'imaginary', P, P)),
    },
    {
      name: 'IMAG DIFF MORLET',
      parameters: [PERIOD],
      formula: 'S((b − b′)/2)',
      range: '±50',
      inputs: 'HLC',
      standing: 'C',
      first: ['8P', ([P]) => 8 * P],
      cost,
      compute: (market, [P]) => withSlower(market, 'imaginary', P, halfDifference),
    },
    {
      name: 'IMAG PRODUCT MORLET',
      parameters: [PERIOD],
      formula: 'S(2·(b⊗b′))',
      range: '±50',
      inputs: 'HLC',
      standing: 'C',
      first: ['8P', ([P]) => 8 * P],
      cost,
      compute: (market, [P]) => withSlower(market, 'imaginary', P, agreement),
    },
    {
      name: 'PHASE MORLET',
      parameters: [PERIOD],
      formula: 'S(2·(P·δ/2π − 1)); δ = Δ_1 atan2(−Im_P, Re_P), brought into (−π, π]',
      range: '±50',
      inputs: 'C',
      standing: 'C',
      first: ['4P+1', ([P]) => 4 * P + 1],
      cost,
      compute: ({ logClose }, [P]) => phaseRate(logClose, P),
    },
  ],
};
