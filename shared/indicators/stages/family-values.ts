// The first two stages: the family, and the index modifier.
import type { Family, Selection } from '../families/family.ts';
import type { Definition } from '../language/definition.ts';
import { Market } from '../market.ts';
import { missing, pick, zip, type Series } from '../maths/series.ts';
import { positionsIn } from '../timeline.ts';
import { REMOVED, removeSuspect } from './clean.ts';

export interface Source {
  market: Market;
  /** The times of its suspect bars. */
  suspects: Series;
}

function commonBars(market: Market, other: Market): Market {
  const bars = positionsIn(other.time, market.time).filter((bar) => bar >= 0);
  return new Market(market, (column) => pick(column, bars));
}

/** The bars of `market` on which a family runs. `index` is index 1. */
export function barsReadBy(family: Family, market: Market, index?: Market): Market {
  if ('relate' in family && index) return commonBars(market, index);
  return family.inputs.includes('V') ? market.traded : market;
}

/** One value for each bar of the source. `index` is index 1. */
export function familyValues(
  { family, parameters }: Definition,
  source: Source,
  index?: Source,
  report: (selection: Selection) => void = () => undefined,
): Series {
  const first = family.first[1](parameters);
  const market = barsReadBy(family, source.market, index?.market);
  let { suspects } = source;
  let values: Series;
  if ('relate' in family) {
    if (!index) throw new Error(`${family.name} was given no index`);
    suspects = Float64Array.from([...suspects, ...index.suspects]).sort();
    values = family.relate(market, commonBars(index.market, market), parameters, report);
  } else {
    values = first < market.length ? family.compute(market, parameters) : missing(market.length);
  }
  values.fill(NaN, 0, first);
  // A quotient can still overflow, over a denominator that has faded for thousands of bars.
  for (let t = first; t < values.length; t++) if (Math.abs(values[t]) === Infinity) values[t] = NaN;
  removeSuspect(values, market, family, parameters, suspects);
  return market === source.market ? values : onTimes(source.market.time, market.time, values);
}

/** `values`, which stand at `from`, at each of `times`. */
export const onTimes = (times: Series, from: Series, values: Series): Series => pick(values, positionsIn(times, from));

export const minusIndex = (own: Series, ofIndex: Series): Series =>
  zip(own, ofIndex, (x, y) => (x === REMOVED || y === REMOVED ? REMOVED : x - y));
