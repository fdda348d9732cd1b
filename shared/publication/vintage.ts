import type { MethodSettings } from './method-settings.ts';
import type { Observation } from './observation.ts';

/** Why a day was fitted. */
export type Cause = { kind: 'drop' | 'retraction'; drop: string } | { kind: 'refit' };

export interface VintageContent {
  cause: Cause;
  /** Null when the day no longer has a value. */
  observation: Observation | null;
  settings: MethodSettings;
  /** A hash of the window's sales. */
  windowHash: string;
}

/** A day's figures as they stood from one time on. */
export interface Vintage extends VintageContent {
  /** Counts from 1 for each day. */
  vintage: number;
  at: string;
  /** The ledger's sequence number that the fit read. */
  sequence: number;
}

export interface Official {
  at: string;
  vintage: Vintage;
}
