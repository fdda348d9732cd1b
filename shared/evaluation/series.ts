// The three daily series that `ppsf evaluate` sets side by side.
import { dayOf, type Day } from '../calendar/days.ts';
import { trailingSales, type History } from '../method/history.ts';
import type { Observation } from '../method/observation.ts';
import { logsOfDay } from '../method/tpl/sorted-days.ts';
import { medianOf } from '../support/median.ts';

export const SERIES = ['median', 'index', 'adjusted'] as const;
export type SeriesName = (typeof SERIES)[number];

export interface Point {
  sales: number;
  /** ln of the value. */
  log: number;
  /** The standard error, as a share of the value. */
  error: number;
}

/** Oldest first. */
export type Points = Map<Day, Point>;

/** ±1.96 standard errors should cover 95% of cases. */
export const Z_95 = 1.96;

/** The plain median. Its error is McKean and Schrader's, from the two ranks that enclose it 95 times in 100. */
function plainPoint(logs: Float64Array): Point {
  const sales = logs.length;
  const rank = Math.max(1, Math.round((sales + 1) / 2 - (Z_95 * Math.sqrt(sales)) / 2));
  return {
    sales,
    log: Math.log(medianOf(logs.map(Math.exp))),
    error: (logs[sales - rank] - logs[rank - 1]) / (2 * Z_95),
  };
}

export function pointsOf(history: History, observations: readonly Observation[]): Record<SeriesName, Points> {
  const days = observations.map((row) => ({ day: dayOf(row.date), row })).sort((a, b) => a.day - b.day);
  const along = (pointOf: (row: Observation, day: Day) => Point): Points =>
    new Map(days.map(({ day, row }) => [day, pointOf(row, day)]));
  const point = (sales: number, value: number, error: number): Point => ({
    sales,
    log: Math.log(value),
    error: error / value,
  });
  return {
    median: along((_, day) => plainPoint(logsOfDay(trailingSales(history, day, 1), 0))),
    index: along(({ sales, index, standardError }) => point(sales, index, standardError)),
    adjusted: along(({ sales, adjusted, adjustedError }) => point(sales, adjusted, adjustedError)),
  };
}
