import { dateOf } from '../calendar/days.ts';
import type { Sale } from '../method/sale.ts';
import {
  type Correlations,
  correlationsOf,
  coverageOf,
  medianError,
  movementOf,
  neighbours,
  noiseOf,
  resaleErrors,
  resalesIn,
} from './measures.ts';
import { type Points, SERIES, type SeriesName } from './series.ts';

export interface Measures {
  noise: number | null;
  /** As a share of the plain median's. */
  noiseRatio: number | null;
  coverage: number | null;
  repeatSaleError: number | null;
  wrongPriceMove: number | null;
  /** Null with no series to compare with. */
  correlation: Correlations | null;
}

export interface Report extends Record<SeriesName, Measures> {
  msa: string;
  from: string;
  to: string;
  days: number;
  /** How many pairs of days the noise and the coverage rest on. */
  dayPairs: number;
  repeatSales: number;
}

export interface Evidence {
  msa: string;
  sales: readonly Sale[];
  points: Record<SeriesName, Points>;
  /** On some of the same days, from the sales with wrong prices planted. */
  spoilt: Record<SeriesName, Points>;
  monthly?: ReadonlyMap<string, number>;
}

export function reportOf({ msa, sales, points, spoilt, monthly }: Evidence): Report {
  const resales = resalesIn(sales);
  const plainNoise = noiseOf(points.median);
  const measuresOf = (name: SeriesName): Measures => {
    const noise = noiseOf(points[name]);
    return {
      noise,
      noiseRatio: noise !== null && plainNoise ? noise / plainNoise : null,
      coverage: coverageOf(points[name]),
      repeatSaleError: medianError(resaleErrors(points[name], resales)),
      wrongPriceMove: movementOf(points[name], spoilt[name]),
      correlation: monthly ? correlationsOf(points[name], monthly) : null,
    };
  };
  const days = [...points.median.keys()];
  const [median, index, adjusted] = SERIES.map(measuresOf);
  return {
    msa,
    from: dateOf(days[0]),
    to: dateOf(days[days.length - 1]),
    days: days.length,
    dayPairs: neighbours(points.median).length,
    repeatSales: resaleErrors(points.median, resales).length,
    median,
    index,
    adjusted,
  };
}
