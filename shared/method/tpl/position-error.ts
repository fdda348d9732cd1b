// How well a day's sales fix its position. The likelihood is exponential in B = ln b between one corner's meeting with
// a sale and the next, so its moments are sums of closed forms, taken outward from the peak.
import { rankOf } from './position.ts';
import type { LogShape } from './shape.ts';
import { SENTINELS, type SortedDays } from './sorted-days.ts';

/** Where the likelihood is under e^−40 of its peak, it adds nothing to a double. */
const NEGLIGIBLE = 40;
/** Under this fall the closed form cancels, and `SERIES_TERMS` of its series are exact to 1e-16. */
const SERIES_BELOW = 0.1;
const SERIES_TERMS = 10;

/** ∫ x^power · e^(−rate·x) dx from 0 to `length`, for a power of 0, 1 or 2. */
function moment(power: number, rate: number, length: number): number {
  const fall = rate * length;
  if (fall < SERIES_BELOW) {
    let sum = 0;
    let term = power === 0 ? length : power === 1 ? length * length : length * length * length;
    for (let k = 0; k < SERIES_TERMS; k++) {
      sum += term / (power + k + 1);
      term *= -fall / (k + 1);
    }
    return sum;
  }
  const end = Math.exp(-fall);
  if (power === 0) return (1 - end) / rate;
  if (power === 1) return (1 - end * (1 + fall)) / (rate * rate);
  return (2 - end * (2 + fall * (2 + fall))) / (rate * rate * rate);
}

/** The mean and the mean square of ln b less its peak `logB`, under the day's likelihood taken as a density. */
export function positionMoments(
  days: SortedDays,
  day: number,
  { w, aL, aM, aR }: LogShape,
  logB: number,
): { mean: number; meanSquare: number } {
  const start = days.starts[day];
  const sales = days.starts[day + 1] - start - SENTINELS;
  let mass = 0;
  let offsets = 0;
  let squares = 0;
  for (const direction of [1, -1]) {
    const ahead = direction > 0 ? start + 1 : start;
    let left = rankOf(days, day, logB);
    let right = rankOf(days, day, logB + w);
    for (let distance = 0, fallen = 0; fallen < NEGLIGIBLE;) {
      const rate = direction * (aR * sales + (aL - aM) * left + (aM - aR) * right);
      const toLeft = direction * (days.logs[ahead + left] - logB);
      const toRight = direction * (days.logs[ahead + right] - w - logB);
      const next = Math.min(toLeft, toRight);
      const length = next === Infinity ? NEGLIGIBLE / rate : next - distance;
      const height = Math.exp(-fallen);
      const plain = moment(0, rate, length);
      const first = moment(1, rate, length);
      mass += height * plain;
      offsets += direction * height * (distance * plain + first);
      squares += height * (distance * (distance * plain + 2 * first) + moment(2, rate, length));
      if (next === Infinity) break;
      fallen += rate * length;
      distance = next;
      if (toLeft < toRight) left += direction;
      else right += direction;
    }
  }
  return { mean: offsets / mass, meanSquare: squares / mass };
}

/** The root mean square distance of ln b from its peak `logB`. */
export function positionError(days: SortedDays, day: number, shape: LogShape, logB: number): number {
  return Math.sqrt(positionMoments(days, day, shape, logB).meanSquare);
}
