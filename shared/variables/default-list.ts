/** The list in use until an operator drops one. Its lengths are in bars, and suit daily ones. */
export function defaultList(msas: number, hasComposite: boolean): string {
  // A covariance of M markets needs well over M bars.
  const joint = Math.max(120, 2 * msas);
  return [
    'MOMENTUM: PRICE MOMENTUM 60 120',
    'MOMENTUM_RANK: PRICE MOMENTUM 60 120 ! 0.5',
    ...(hasComposite ? ['STRENGTH: PRICE MOMENTUM 60 120 MINUS INDEX'] : []),
    'VOLATILITY: CHANGE VARIANCE RATIO 20 6',
    `TURBULENCE: CLOSE TO CLOSE 0 MAHALANOBIS ${joint}`,
    `ABSORPTION: CLOSE TO CLOSE 0 ABSRATIO ${joint} 0.2 0 0`,
  ].join('\n');
}
