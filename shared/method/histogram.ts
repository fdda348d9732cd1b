/** The bins that hold a sale, lowest first. */
export type Histogram = [bin: number, count: number][];

/** Bin k runs from 10^(k/20) to 10^((k+1)/20) dollars a square foot. Each is 12% wide, so it gives away no price. */
export const BINS_FOR_EACH_DECADE = 20;

/** From a day's sorted ln ppsf. */
export function histogramOf(logs: Iterable<number>): Histogram {
  const counts = new Map<number, number>();
  for (const log of logs) {
    // The nudge keeps a round $100 or $1,000 in the bin that starts there.
    const bin = Math.floor(log * Math.LOG10E * BINS_FOR_EACH_DECADE + 1e-9);
    counts.set(bin, (counts.get(bin) ?? 0) + 1);
  }
  return [...counts];
}
