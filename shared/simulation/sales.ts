// Simulated sales, for the demo and for tests. No figure here describes a real market.
import { dateOf, dayOf, isWorkday, weekdayOf, type Day } from '../calendar/days.ts';
import type { Sale } from '../method/sale.ts';
import { median, quantile } from '../method/tpl/distribution.ts';
import { clamp, makeShape } from '../method/tpl/shape.ts';
import { normal, poisson, seededRandom } from './random.ts';

export interface Simulation {
  /** A whole number. The same settings and seed give the same sales, and a later `to` only adds to them. */
  seed: number;
  /** The first and last dates, `YYYY-MM-DD`. */
  from: string;
  to: string;
  /** The mean over workdays. */
  salesPerDay: number;
  /** The median price of a square foot on `from`. */
  level: number;
  /** The yearly growth of `level`: 0.05 is 5%. Default 0. */
  drift?: number;
  /** How many zones there are. With 0, sales name none. Default 12. */
  zones?: number;
}

/** Of a day's ppsf, over all zones and sizes together. */
const SHAPE = makeShape(1.6, 4, -0.5, -6);

/** Sunday to Saturday, as multiples of `salesPerDay`. */
const WEEKDAY_VOLUME = [0, 0.9, 0.85, 0.9, 1, 1.35, 0];
const CLOSED_DAY_VOLUME = 0.04;
const VOLUME_SPREAD = 0.2;
const TYPICAL_AREA = 1700;
const AREA_SPREAD = 0.35;
/** How much a home's zone, its size and its own qualities say of its rank in ppsf. The squares add up to 1. */
const [ZONE_WEIGHT, SIZE_WEIGHT, OWN_WEIGHT] = [0.8, -0.36, 0.48];
/** How much of a home's own quality lasts from one sale of it to the next. The squares add up to 1. */
const [LASTING_WEIGHT, PASSING_WEIGHT] = [0.8, 0.6];
const RESALE_SHARE = 0.08;
const RESALE_AFTER_DAYS = 180;
/** Keeps every simulated sale valid: over $1,000, and inside the cutoffs. */
const [LEAST_PRICE, MOST_PPSF] = [1100, 900_000];

interface Home {
  id: string;
  /** Standard normal scores. */
  place: number;
  size: number;
  quality: number;
  soldOn: Day;
}

/** The standard normal distribution function, to 2e-4, by a logistic curve of a cubic. */
const normalShare = (score: number): number => 1 / (1 + Math.exp(-score * (1.5976 + 0.070566 * score * score)));

/** The true median ppsf on `date`: what the index estimates. */
export function simulatedLevel({ from, level, drift = 0 }: Simulation, date: string): number {
  return level * Math.exp((Math.log1p(drift) * (dayOf(date) - dayOf(from))) / 365.25);
}

/**
 * Sales, oldest first. Zone, size and chance set a sale's rank among its day's, and the shape turns that rank into a
 * price. So zones and sizes matter as they do in real sales, while each day's ppsf still follows the shape.
 */
export function simulateSales(simulation: Simulation): Sale[] {
  const { seed, from, to, salesPerDay, zones = 12 } = simulation;
  const random = seededRandom(seed);
  const unit = { ...SHAPE, b: 1 };
  const unitMedian = median(unit);
  const homes: Home[] = [];
  const sales: Sale[] = [];

  function homeSoldOn(day: Day): Home {
    const earlier = random() < RESALE_SHARE ? homes.at(Math.floor(random() * homes.length)) : undefined;
    if (earlier && day - earlier.soldOn >= RESALE_AFTER_DAYS) return Object.assign(earlier, { soldOn: day });
    const [place, size, quality] = [normal(random), normal(random), normal(random)];
    const home = { id: `sim-${seed}-${homes.length + 1}`, place, size, quality, soldOn: day };
    homes.push(home);
    return home;
  }

  for (let day = dayOf(from), last = dayOf(to); day <= last; day++) {
    const date = dateOf(day);
    const b = simulatedLevel(simulation, date) / unitMedian;
    const usual = salesPerDay * (isWorkday(day) ? WEEKDAY_VOLUME[weekdayOf(day)] : CLOSED_DAY_VOLUME);
    const bustle = Math.exp(VOLUME_SPREAD * (normal(random) - VOLUME_SPREAD / 2));
    for (let count = poisson(random, usual * bustle); count > 0; count--) {
      const { id, place, size, quality } = homeSoldOn(day);
      const own = LASTING_WEIGHT * quality + PASSING_WEIGHT * normal(random);
      const rank = normalShare(ZONE_WEIGHT * place + SIZE_WEIGHT * size + OWN_WEIGHT * own);
      const area = Math.round(TYPICAL_AREA * Math.exp(AREA_SPREAD * size));
      const price = clamp(100 * Math.round((b * quantile(unit, rank) * area) / 100), LEAST_PRICE, MOST_PPSF * area);
      const sale: Sale = { date, price, area, id };
      if (zones > 0) sale.zone = `zone-${Math.min(zones, 1 + Math.floor(normalShare(place) * zones))}`;
      sales.push(sale);
    }
  }
  return sales;
}
