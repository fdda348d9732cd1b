// The fixed set of homes whose price the adjusted series states.
import { dateOf, type Day, dayOf, WINDOW_DAYS } from '../../calendar/days.ts';
import { hashOf } from '../../support/hash.ts';
import { type History, trailingHomes } from '../history.ts';
import { daysWithValues } from '../index-figures.ts';
import type { MethodSettings } from '../method-settings.ts';
import { type Effects, estimateEffects, roundEffect } from './effects.ts';
import { type Homes, zonesWith } from './homes.ts';

/** As much of a set of homes as is needed to take the mean of any effects over it. */
export interface Mix {
  /** The means of size and of its square. */
  size: number;
  sizeSquared: number;
  /** Each zone's share of the homes, and their mean size. */
  zones: [zone: string, share: number, size: number][];
}

export interface Basket extends Mix {
  /** Its date and a hash of the rest. */
  name: string;
  /** The last day of the window that it was taken from, and the first on which it is used. */
  date: string;
  /** Added to ln ppsf, so that the series has no step where this basket takes over. */
  link: number;
}

export function mixOf(homes: Homes): Mix {
  const { sizes, zones, starts, zoneNames } = homes;
  const [counts, totals] = [new Float64Array(zoneNames.length + 1), new Float64Array(zoneNames.length + 1)];
  const count = starts[starts.length - 1] - starts[0];
  let [size, sizeSquared] = [0, 0];
  for (let at = starts[0]; at < starts[0] + count; at++) {
    counts[zones[at]]++;
    totals[zones[at]] += sizes[at];
    size += sizes[at];
    sizeSquared += sizes[at] * sizes[at];
  }
  const shareOf = (zone: number): number => Number((counts[zone] / count).toPrecision(5));
  return {
    size: roundEffect(size / count),
    sizeSquared: roundEffect(sizeSquared / count),
    zones: zonesWith(homes, 1).map((zone) => [
      zoneNames[zone],
      shareOf(zone),
      roundEffect(totals[zone] / counts[zone]),
    ]),
  };
}

/** The mean of the effects over the homes, with a basket's link. */
export function effectOn(mix: Mix & { link?: number }, effects: Effects): number {
  const byName = new Map(effects.zones.map((zone) => [zone[0], zone]));
  return mix.zones.reduce(
    (sum, [name, share, size]) => {
      const [, level, slope] = byName.get(name) ?? [name, 0, 0];
      return sum + share * (level + slope * size);
    },
    (mix.link ?? 0) + effects.slope * mix.size + effects.curve * mix.sizeSquared,
  );
}

export const nameOf = ({ date, link, size, sizeSquared, zones }: Omit<Basket, 'name'>): string =>
  `${date}-${hashOf(JSON.stringify([link, size, sizeSquared, zones])).slice(0, 16)}`;

function basketOf(mix: Mix, day: Day, link: number): Basket {
  const basket = { date: dateOf(day), link, ...mix };
  return { name: nameOf(basket), ...basket };
}

/** The first basket, if it is fixed between `from` and `to`: on the first day with a value once history is old enough. */
export function firstBasket(
  history: History,
  settings: MethodSettings,
  from = -Infinity,
  to = Infinity,
): Basket | undefined {
  const day = daysWithValues(history, settings, Math.max(from, history.firstSaleDay + settings.basketDays), to).at(0);
  return day === undefined ? undefined : basketOf(mixOf(trailingHomes(history, day, WINDOW_DAYS)), day, 0);
}

/** The days after the first basket's, and up to `last`, on which the basket is renewed. */
export function renewalDays(first: Pick<Basket, 'date'>, last: Day, { basketYears }: MethodSettings): Day[] {
  const days: Day[] = [];
  for (let year = Number(first.date.slice(0, 4)); dayOf(`${year}-12-31`) <= last; year++) {
    if ((year + 1) % basketYears === 0 && `${year}-12-31` > first.date) days.push(dayOf(`${year}-12-31`));
  }
  return days;
}

/** The homes of the window that ends on `day`, linked to the basket before. That one stays if the window is too thin. */
export function renewedBasket(history: History, day: Day, before: Basket, settings: MethodSettings): Basket {
  const homes = trailingHomes(history, day, WINDOW_DAYS);
  if (homes.starts[homes.starts.length - 1] - homes.starts[0] < settings.minWindowSales) return before;
  const [mix, effects] = [mixOf(homes), estimateEffects(homes)];
  return basketOf(mix, day, roundEffect(effectOn(before, effects) - effectOn(mix, effects)));
}

/** The same homes from `day` on, with their price multiplied by `factor`. */
export const relinkedBasket = ({ size, sizeSquared, zones, link }: Basket, day: Day, factor: number): Basket =>
  basketOf({ size, sizeSquared, zones }, day, roundEffect(link + Math.log(factor)));

/** Every basket of an MSA's whole history, oldest first. */
export function basketsOf(history: History, settings: MethodSettings): Basket[] {
  const first = firstBasket(history, settings);
  if (!first) return [];
  const baskets = [first];
  for (const day of renewalDays(first, history.workdays[history.workdays.length - 1], settings)) {
    baskets.push(renewedBasket(history, day, baskets[baskets.length - 1], settings));
  }
  return baskets;
}

/** Undefined before the first is fixed. */
export const basketOn = (baskets: readonly Basket[], day: Day): Basket | undefined =>
  baskets.findLast(({ date }) => date <= dateOf(day));
