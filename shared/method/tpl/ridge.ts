// Where many sales share a price, the likelihood has a sharp ridge at each w that is the distance between two such
// prices, since both corners can then rest on sales. A start that misses the ridge looks worse than it is.
import { bestPosition, rankOf } from './position.ts';
import type { LogShape } from './shape.ts';
import type { SortedDays } from './sorted-days.ts';

function nearestSale(days: SortedDays, day: number, value: number): number {
  const below = days.starts[day] + rankOf(days, day, value);
  const [under, over] = [days.logs[below], days.logs[below + 1]];
  return value - under < over - value ? under : over;
}

/** A w near the shape's that is the distance between two of this day's sales, close to its corners. */
export function ridgeNear(days: SortedDays, day: number, shape: LogShape): number {
  const left = nearestSale(days, day, bestPosition(days, day, shape));
  return nearestSale(days, day, left + shape.w) - left;
}
