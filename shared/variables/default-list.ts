// The list in use until an operator drops one.
import type { Period } from '../bars/of-values.ts';

const BARS_IN_YEAR: Record<Period, number> = { day: 250, week: 52, month: 12 };

/** Their windows are short beside an index's sampling error. Partners read them, so they keep their values and places. */
export const NOISY_DEFAULTS = ['MOMENTUM', 'MOMENTUM_RANK', 'STRENGTH', 'VOLATILITY', 'TURBULENCE', 'ABSORPTION'];

export function defaultList(msas: number, hasComposite: boolean, period: Period): string {
  // A covariance of M markets needs well over M bars.
  const joint = Math.max(120, 2 * msas);
  const year = BARS_IN_YEAR[period];
  return [
    'MOMENTUM: PRICE MOMENTUM 60 120',
    'MOMENTUM_RANK: PRICE MOMENTUM 60 120 ! 0.5',
    ...(hasComposite ? ['STRENGTH: PRICE MOMENTUM 60 120 MINUS INDEX'] : []),
    'VOLATILITY: CHANGE VARIANCE RATIO 20 6',
    `TURBULENCE: CLOSE TO CLOSE 0 MAHALANOBIS ${joint}`,
    `ABSORPTION: CLOSE TO CLOSE 0 ABSRATIO ${joint} 0.2 0 0`,
    `TREND_YEAR: LINEAR PER ATR ${year} ${year}`,
    `TREND_HALF_YEAR: LINEAR PER ATR ${year / 2} ${year}`,
    `TREND_RANK: LINEAR PER ATR ${year} ${year} ! 0.5`,
    `ACTIVITY: VOLUME MOMENTUM ${year} 2`,
  ].join('\n');
}
