import type { FORMATS } from '../../shared/bars/result.ts';
import type { MarketSettings } from './markets.ts';

export interface Flags extends MarketSettings {
  markets?: string[];
  halves?: string[];
  index?: (string | undefined)[];
  clean?: number;
  removeZeroVolume?: boolean;
  filter?: string;
  filterColumn?: string;
  maxSteps?: number;
  format?: keyof typeof FORMATS;
}
