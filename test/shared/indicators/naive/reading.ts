import { keepBars, type Simulated } from '../simulated.ts';
import { FILTERS } from './filters.ts';
import { notation, type Fn } from './notation.ts';
import { POSITIONS } from './positions.ts';
import { PRICES } from './prices.ts';
import { RELATIONS } from './relations.ts';
import { TARGETS } from './targets.ts';
import { PRICE_INFORMATION, VOLUMES } from './volumes.ts';

export const READINGS = {
  ...PRICES,
  ...VOLUMES,
  ...PRICE_INFORMATION,
  ...FILTERS,
  ...RELATIONS,
  ...POSITIONS,
  ...TARGETS,
};

/** A family's value at each bar of `bars`. */
export function naively(family: string, parameters: number[], bars: Simulated, index: Simulated): Fn {
  let [own, other] = [bars, bars];
  if (family in VOLUMES) {
    const firstTraded = bars.volume.findIndex((volume) => volume > 0);
    own = keepBars(bars, (t) => firstTraded >= 0 && t >= firstTraded);
  }
  if (family in RELATIONS) {
    own = keepBars(bars, (t) => index.time.includes(bars.time[t]));
    other = keepBars(index, (t) => bars.time.includes(index.time[t]));
  }
  const value = READINGS[family](notation(own, other), ...parameters);
  return (t) => (own.time.includes(bars.time[t]) ? value(own.time.indexOf(bars.time[t])) : NaN);
}
