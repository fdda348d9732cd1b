import type { Market } from '../market.ts';
import { extreme, highest, lowest, type Direction } from '../maths/extremes.ts';
import { mean, sum } from '../maths/moments.ts';
import { absolute, delta, quotient, scale, subtract, zip, type Series } from '../maths/series.ts';
import { squashed } from '../maths/squash.ts';
import { whole, type Topic } from './family.ts';

/** A */
function adx({ high, low }: Market, n: number): Series {
  const rise = delta(high, 1);
  const fall = scale(delta(low, 1), -1);
  const plus = zip(rise, fall, (a, b) => (a >= b ? Math.max(a, 0) : 0));
  const minus = zip(rise, fall, (a, b) => (b > a ? Math.max(b, 0) : 0));
  const dx = zip(sum(plus, n), sum(minus, n), (up, down) => 100 * quotient(Math.abs(up - down), up + down));
  return mean(dx, n);
}

const distanceFromExtreme = (x: Series, k: number, direction: Direction): Series =>
  absolute(subtract(x, extreme(x, k, direction)));

export const directionalMovement: Topic = {
  title: 'ADX',
  notes: `With a = H − H[1] and b = L[1] − L: DM⁺ = max(a,0) if a ≥ b, else 0; DM⁻ = max(b,0) if b > a, else 0.
DX = 100·abs(Σ_n DM⁺ − Σ_n DM⁻)/(Σ_n DM⁺ + Σ_n DM⁻) and A = MA_n(DX). These are plain windows, **not** Wilder's smoothing.`,
  families: [
    {
      name: 'ADX',
      parameters: [whole('n', 2)],
      formula: 'A',
      range: '0…100',
      inputs: 'HL',
      standing: 'B',
      first: ['2n−1', ([n]) => 2 * n - 1],
      compute: (market, [n]) => adx(market, n),
    },
    {
      name: 'MIN ADX',
      parameters: [whole('n', 2), whole('k')],
      formula: 'min_k A',
      range: '0…100',
      inputs: 'HL',
      standing: 'V',
      first: ['2n+k−2', ([n, k]) => 2 * n + k - 2],
      compute: (market, [n, k]) => lowest(adx(market, n), k),
    },
    {
      name: 'MAX ADX',
      parameters: [whole('n', 2), whole('k')],
      formula: 'max_k A',
      range: '0…100',
      inputs: 'HL',
      standing: 'B',
      first: ['2n+k−2', ([n, k]) => 2 * n + k - 2],
      compute: (market, [n, k]) => highest(adx(market, n), k),
    },
    {
      name: 'RESIDUAL MIN ADX',
      parameters: [whole('n', 2), whole('k')],
      formula: 'A − min_k A',
      range: '0…100',
      inputs: 'HL',
      standing: 'V',
      first: ['2n+k−2', ([n, k]) => 2 * n + k - 2],
      compute: (market, [n, k]) => distanceFromExtreme(adx(market, n), k, -1),
    },
    {
      name: 'RESIDUAL MAX ADX',
      parameters: [whole('n', 2), whole('k')],
      formula: 'max_k A − A',
      range: '0…100',
      inputs: 'HL',
      standing: 'B',
      first: ['2n+k−2', ([n, k]) => 2 * n + k - 2],
      compute: (market, [n, k]) => distanceFromExtreme(adx(market, n), k, 1),
    },
    {
      name: 'DELTA ADX',
      parameters: [whole('n', 2), whole('d')],
      formula: 'S(0.03·Δ_d A); the constant is known for n = 14 only',
      range: '±50',
      inputs: 'HL',
      standing: 'C',
      first: ['2n−1+d', ([n, d]) => 2 * n - 1 + d],
      compute: (market, [n, d]) => squashed(delta(adx(market, n), d), 0.03),
    },
    {
      name: 'ACCEL ADX',
      parameters: [whole('n', 2), whole('d')],
      formula: 'S(0.007·√n·(A − 2·A[d] + A[2d]))',
      range: '±50',
      inputs: 'HL',
      standing: 'C',
      first: ['2n−1+2d', ([n, d]) => 2 * n - 1 + 2 * d],
      compute: (market, [n, d]) => squashed(delta(delta(adx(market, n), d), d), 0.007 * Math.sqrt(n)),
    },
  ],
};
