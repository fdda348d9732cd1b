// The fit's inner loop: put every day at its best position for a shape, and total how far the sales reach into each
// range. It is the search of position.ts, begun from where each day's last one ended.
import { Corners, hasPassed, heavyRank } from './position.ts';
import type { LogShape } from './shape.ts';
import { Reach } from './slopes.ts';
import { countDays, countSales, SENTINELS, type SortedDays } from './sorted-days.ts';

/** Every day's corner moves past much the same share of its sales, so the first few days show the rest where to look. */
const SCOUTS = 8;

/** Math.min, to within rounding. Math.min itself branches on what is here a coin toss, and costs a sweep an eighth. */
function lesser(a: number, b: number): number {
  const distance = Math.abs(a - b);
  return distance < Infinity ? (a + b - distance) / 2 : Math.min(a, b);
}

export class Sweeper {
  readonly sales: number;
  private readonly days: SortedDays;
  private readonly sumOfLogs: number;
  private readonly corners = new Corners();
  private readonly reach = new Reach();
  /** How many sales each day's left corner, then its right, had passed. They decide the speed, never the result. */
  private readonly passed: Int32Array;

  constructor(days: SortedDays) {
    this.days = days;
    this.sales = countSales(days);
    this.passed = new Int32Array(2 * countDays(days));
    let sum = 0;
    for (let day = 1; day <= countDays(days); day++) sum += days.sums[days.starts[day] - SENTINELS];
    this.sumOfLogs = sum;
  }

  /** The result is overwritten by the next sweep. */
  sweep(shape: LogShape): Reach {
    const { logs, sums, starts } = this.days;
    const { lightOffset, heavyOffset, ratio, slope } = this.corners.set(shape);
    const { passed, reach } = this;
    const gap = lightOffset - heavyOffset;
    const lightSide = gap < 0 ? 0 : 1;
    let scoutSales = 0;
    let scoutMoves = 0;
    let drift = 0;
    let positions = 0;
    let underLight = 0;
    let underHeavy = 0;
    for (let day = 0; day < starts.length - 1; day++) {
      const start = starts[day];
      const sales = starts[day + 1] - start - SENTINELS;
      const last = passed[2 * day + lightSide];
      const guess = last + ((drift * sales) | 0);
      // The guess is seldom far out, and a walk mispredicts fewer branches than a search that doubles its stride.
      const stride = 1 + (sales >> 8);
      let light = guess < 0 ? 0 : guess > sales ? sales : guess;
      let beyond = light + 1;
      if (hasPassed(logs, start, sales, slope, ratio, gap, beyond)) {
        do {
          light = beyond;
          beyond = Math.min(light + stride, sales + 1);
        } while (hasPassed(logs, start, sales, slope, ratio, gap, beyond));
      } else {
        while (light > 0 && !hasPassed(logs, start, sales, slope, ratio, gap, light)) {
          beyond = light;
          light = Math.max(light - stride, 0);
        }
      }
      while (beyond - light > 1) {
        const middle = (light + beyond) >> 1;
        if (hasPassed(logs, start, sales, slope, ratio, gap, middle)) light = middle;
        else beyond = middle;
      }
      const heavy = heavyRank(slope, ratio, sales, light) - 1;
      const logB = lesser(logs[start + light + 1] - lightOffset, logs[start + heavy + 1] - heavyOffset);
      passed[2 * day + lightSide] = light;
      passed[2 * day + 1 - lightSide] = heavy;
      if (day < SCOUTS) {
        scoutSales += sales;
        scoutMoves += light - last;
        if (day === SCOUTS - 1) drift = scoutMoves / scoutSales;
      }
      positions += sales * logB;
      underLight += light * (logB + lightOffset) - sums[start + light];
      underHeavy += heavy * (logB + heavyOffset) - sums[start + heavy];
    }
    const underLeft = (gap < 0 ? underLight : underHeavy) / this.sales;
    const underRight = (gap < 0 ? underHeavy : underLight) / this.sales;
    reach.left = underLeft;
    reach.middle = shape.w + underLeft - underRight;
    reach.right = (this.sumOfLogs - positions) / this.sales - shape.w + underRight;
    return reach;
  }
}
