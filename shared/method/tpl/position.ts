// The exact position of one day, for a given shape, in O(log n).
//
// As B = ln b rises, the slope of a day's log likelihood starts at −aR·n. It drops by aL − aM each time the left corner
// passes a sale, and by aM − aR each time the right corner does. The peak is where the drops have used the slope up.
// Call the corner with the smaller drop *light*, and the other *heavy*. Once the light corner has passed k sales, the
// number that the heavy one must pass follows by arithmetic, so one search over k finds the peak.
import { totalMass } from './distribution.ts';
import type { LogShape } from './shape.ts';
import { countDays, SENTINELS, type SortedDays } from './sorted-days.ts';

/** A slope this small, in heavy drops for each sale, is rounding error: the likelihood is flat there. */
const FLAT = 1e-11;

/** What the search for a peak needs to know of a shape. */
export class Corners {
  /** How far each corner is from B: one is 0 and the other w. */
  lightOffset = NaN;
  heavyOffset = NaN;
  /** The light drop, in heavy drops. */
  ratio = NaN;
  /** The starting slope for each sale, in heavy drops. */
  slope = NaN;

  set({ w, aL, aM, aR }: LogShape): this {
    const leftIsLight = aL - aM < aM - aR;
    const heavyDrop = leftIsLight ? aM - aR : aL - aM;
    this.lightOffset = leftIsLight ? 0 : w;
    this.heavyOffset = leftIsLight ? w : 0;
    this.ratio = (leftIsLight ? aL - aM : aM - aR) / heavyDrop;
    this.slope = -aR / heavyDrop;
    return this;
  }
}

/** The rank of the sale at which the heavy corner turns the slope negative, after `light` light drops. */
export function heavyRank(slope: number, ratio: number, sales: number, light: number): number {
  const rank = (slope * sales + 1 - ratio * light) | 0;
  return rank < 0 ? 0 : rank > sales ? sales + 1 : rank;
}

/** Whether the light corner passes the sale of rank `light` before the peak. `gap` is its offset less the heavy one's. */
export function hasPassed(
  logs: Float64Array,
  start: number,
  sales: number,
  slope: number,
  ratio: number,
  gap: number,
  light: number,
): boolean {
  return logs[(start + light) | 0] - logs[(start + heavyRank(slope, ratio, sales, light)) | 0] < gap;
}

/** The lowest B beyond which the likelihood falls, were the starting slope `slope`. */
function peak({ logs, starts }: SortedDays, day: number, corners: Corners, slope: number): number {
  const { lightOffset, heavyOffset, ratio } = corners;
  const start = starts[day];
  const sales = starts[day + 1] - start - SENTINELS;
  let passed = 0;
  for (let beyond = sales + 1; beyond - passed > 1;) {
    const light = (passed + beyond) >> 1;
    if (hasPassed(logs, start, sales, slope, ratio, lightOffset - heavyOffset, light)) passed = light;
    else beyond = light;
  }
  const heavy = heavyRank(slope, ratio, sales, passed);
  return Math.min(logs[start + passed + 1] - lightOffset, logs[start + heavy] - heavyOffset);
}

/** The ln b at which the day's likelihood is greatest. Where that is a range, its middle. */
export function bestPosition(days: SortedDays, day: number, shape: LogShape): number {
  const corners = new Corners().set(shape);
  return (peak(days, day, corners, corners.slope - FLAT) + peak(days, day, corners, corners.slope + FLAT)) / 2;
}

/** How many of the day's sales have u ≤ `value`. */
export function rankOf({ logs, starts }: SortedDays, day: number, value: number): number {
  let below = starts[day];
  for (let above = starts[day + 1] - 1; above - below > 1;) {
    const middle = (below + above) >> 1;
    if (logs[middle] <= value) below = middle;
    else above = middle;
  }
  return below - starts[day];
}

/** Σ ln f(x) over the day's sales at position ln b, with the cutoffs. */
export function dayLogLikelihood(days: SortedDays, day: number, shape: LogShape, logB: number): number {
  const { w, aL, aM, aR } = shape;
  const start = days.starts[day];
  const sales = days.starts[day + 1] - start - SENTINELS;
  const sum = days.sums[start + sales];
  /** H(v) = Σ max(u − v, 0) */
  const excess = (value: number): number => {
    const rank = rankOf(days, day, value);
    return sum - days.sums[start + rank] - (sales - rank) * value;
  };
  const heights = aL * (sum - sales * logB) - (aL - aM) * excess(logB) - (aM - aR) * excess(logB + w);
  return heights - sales * Math.log(totalMass(shape, logB)) - sum;
}

/** The sum of the days' log likelihoods, each at its own best position. */
export function windowLogLikelihood(days: SortedDays, shape: LogShape): number {
  let total = 0;
  for (let day = 0; day < countDays(days); day++) {
    total += dayLogLikelihood(days, day, shape, bestPosition(days, day, shape));
  }
  return total;
}
