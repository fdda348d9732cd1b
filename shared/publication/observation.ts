import type { TplParameters } from '../tpl/shape.ts';

/** Rises with any change to the search that moves a value. */
export const METHOD_VERSION = 1;

/** The figures that are prices. */
export const VALUE_FIELDS = ['index', 'index7', 'index28'] as const;
export type ValueField = (typeof VALUE_FIELDS)[number];

export const FLAGS = ['thin', 'short-history', 'low-volume', 'poor-fit', 'repeated-price'] as const;

/** A caution about a value. It never changes the value. */
export type Flag = (typeof FLAGS)[number];

/** One MSA's figures for one workday. Values and their errors are in dollars per square foot. */
export interface Observation {
  msa: string;
  /** The workday, `YYYY-MM-DD`. */
  date: string;
  /** The median of the density fitted to the day's sales, to the cent. */
  index: number;
  /** The same, for the pooled sales of the 7 calendar days that end on this one. */
  index7: number;
  index28: number;
  standardError: number;
  standardError7: number;
  standardError28: number;
  /** How many sales count on this workday. */
  sales: number;
  windowSales: number;
  flags: Flag[];
  /** Of all the window's sales, each day at its own position. */
  logLikelihood: number;
  methodVersion: number;
  /** The window's shape and this day's position. */
  parameters: TplParameters;
}
