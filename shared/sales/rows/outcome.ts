import type { Sale } from '../../method/sale.ts';
import { X_MAX, X_MIN } from '../../method/tpl/distribution.ts';
import type { Reason } from '../reading.ts';
import type { ScreeningSettings } from '../screening-settings.ts';

export interface Fault {
  reason: Reason;
  /** A function, since most messages are never asked for. */
  message: () => string;
}

/** A row that is a sale, unless another row is the same sale. */
export interface Candidate {
  sale: Sale;
  /** The row's place among the rows. Unlike a line, no two rows share it. */
  row: number;
  line: number;
  deed?: string;
  /** How many parcels its deed has, where a column says that there are several. */
  parcels?: number;
  /** What tells it from another flat or building of its parcel. */
  unit?: string;
  /** For a row with an address and no id: a hash of all its cells. */
  print?: number;
}

export type Reject = (candidate: Candidate, fault: Fault) => void;

export const fault = (reason: Reason, message: () => string): Fault => ({ reason, message });

const rounded = (value: number): number => Number(value.toPrecision(6));

/** The rules on area and on price per square foot, which for a deed apply to the sum of its parcels. */
export function sizeFault({ price, area }: Sale, { minArea }: ScreeningSettings): Fault | undefined {
  if (area < minArea) return fault('area', () => `the area is ${rounded(area)} square feet, under ${minArea}`);
  const ppsf = price / area;
  if (ppsf > X_MIN && ppsf < X_MAX) return undefined;
  return fault('range', () => `$${rounded(ppsf)} a square foot is outside the cutoffs`);
}
