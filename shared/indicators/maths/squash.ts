// S(z) = 100·Φ(z) − 50, by cubic Hermite interpolation in a table of Φ and its density. The error in Φ is under 1e-11.
import { map, type Series } from './series.ts';

const NODES_PER_UNIT = 128;
/** Beyond this, 1 − Φ is under 1e-15. */
const EDGE = 8;

const density = (z: number): number => Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI);

/** Φ(z) − ½ = φ(z)·(z + z³/3 + z⁵/(3·5) + …). Every term is positive, so nothing cancels. */
function areaFromZero(z: number): number {
  let sum = 0;
  for (let term = z, odd = 3; sum + term > sum; term *= (z * z) / odd, odd += 2) sum += term;
  return density(z) * sum;
}

const nodes = Float64Array.from({ length: EDGE * NODES_PER_UNIT + 1 }, (_, i) => i / NODES_PER_UNIT);
const areas = nodes.map(areaFromZero);
const slopes = nodes.map((z) => density(z) / NODES_PER_UNIT);

export function squash(z: number): number {
  if (!(Math.abs(z) < EDGE)) return 50 * Math.sign(z);
  const position = Math.abs(z) * NODES_PER_UNIT;
  const i = Math.floor(position);
  const u = position - i;
  const rise = areas[i + 1] - areas[i];
  const bend = slopes[i] + slopes[i + 1] - 2 * rise;
  const area = areas[i] + u * (slopes[i] + u * (rise - slopes[i] - bend + u * bend));
  return Math.sign(z) * Math.min(50, 100 * area);
}

/** S(factor·z) at each bar. */
export const squashed = (z: Series, factor = 1): Series => map(z, (value) => squash(factor * value));
