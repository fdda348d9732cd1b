import { dateOf, dayOf, isWorkday } from '../../../../shared/calendar/days.ts';
import type { Sale } from '../../../../shared/method/sale.ts';
import { normal, seededRandom } from '../../../../shared/simulation/random.ts';

export const ZONE_LEVELS = [-0.5, -0.4, -0.3, -0.2, -0.1, 0.1, 0.2, 0.3, 0.4, 0.5];
export const SIZE_SLOPE = -0.25;

/** A simulated market of ten zones in which a home's worth is known. `skew` from 0 to 1 moves sales to the cheap zones. */
export function market({
  from,
  to,
  salesPerDay = 40,
  level = () => 200,
  skew = () => 0,
  seed = 1,
}: {
  from: string;
  to: string;
  salesPerDay?: number;
  level?: (date: string) => number;
  skew?: (date: string) => number;
  seed?: number;
}) {
  const random = seededRandom(seed);
  const sales: Sale[] = [];
  for (let day = dayOf(from); day <= dayOf(to); day++) {
    const date = dateOf(day);
    for (let count = 0; isWorkday(day) && count < salesPerDay; count++) {
      const zone = Math.floor(random() * (random() < skew(date) ? 5 : 10));
      const size = 0.35 * normal(random);
      const area = 1700 * Math.exp(size);
      const ppsf = level(date) * Math.exp(ZONE_LEVELS[zone] + SIZE_SLOPE * size + 0.15 * normal(random));
      sales.push({ date, price: ppsf * area, area, zone: `z${zone}` });
    }
  }
  return sales;
}
