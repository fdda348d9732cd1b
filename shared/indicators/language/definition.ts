import type { Family } from '../families/family.ts';

export const HISTORY_KINDS = ['CENTER', 'SCALE', 'NORMALIZE'] as const;
export const POOLED_KINDS = [
  'MEAN',
  'MEDIAN',
  'IQRANGE',
  'SCALED MEDIAN',
  'SKEWNESS',
  'KURTOSIS',
  'STDDEV',
  'CLUMP60',
] as const;

export interface Absorption {
  kind: 'ABSRATIO';
  column: number;
  n: number;
  fraction: number;
  short: number;
  long: number;
}

export type Joint = Absorption | { kind: 'MAHALANOBIS'; column: number; n: number };

export interface History {
  kind: (typeof HISTORY_KINDS)[number];
  n: number;
}

export interface Cross {
  kind: 'RANK' | (typeof POOLED_KINDS)[number];
  fraction: number;
}

/** What follows a variable's name: its family, and its stages in the order in which they run. */
export interface Definition {
  family: Family;
  parameters: number[];
  index?: { kind: 'IS' | 'MINUS'; column: number; number: number };
  joint?: Joint;
  history?: History;
  cross?: Cross;
  residual?: { column: number };
}

/** The number of the index that it reads, if any. */
export const indexReadBy = ({ family, index }: Definition): number | undefined =>
  'relate' in family ? 1 : index?.number;
