// Moving means, variances and covariances, at a cost per bar that does not grow with the window.
//
// Every n-th bar is an *anchor*, so each window of n bars holds exactly one. A window's sum is a running sum back from
// its anchor plus one forward from it. Nothing is ever subtracted out: error cannot build up, and an outlier or a
// missing value leaves no trace once it has passed. Values are measured from the anchor's, so a flat window is exact.
import { map, missing, spreadOrZero, zip, type Series } from './series.ts';

/** The anchor in the window of `n` bars that ends at `t`. */
export const anchorOf = (t: number, n: number): number => t - ((t + 1) % n);

/** The sum of `term` over each window of `n` bars. */
export function windowSum(length: number, n: number, term: (bar: number, anchor: number) => number): Series {
  const out = missing(length);
  for (let anchor = n - 1; anchor < length; anchor += n) {
    let before = 0;
    for (let bar = anchor; bar > anchor - n; bar--) {
      before += term(bar, anchor);
      if (bar + n - 1 < length) out[bar + n - 1] = before;
    }
    let after = 0;
    for (let bar = anchor + 1; bar < anchor + n && bar < length; bar++) {
      after += term(bar, anchor);
      out[bar] += after;
    }
  }
  return out;
}

const sumFromAnchor = (x: Series, n: number): Series => windowSum(x.length, n, (bar, anchor) => x[bar] - x[anchor]);

export const sum = (x: Series, n: number): Series => windowSum(x.length, n, (bar) => x[bar]);

export const mean = (x: Series, n: number): Series =>
  map(sumFromAnchor(x, n), (total, t) => x[anchorOf(t, n)] + total / n);

/** With divisor n. */
export function covariance(x: Series, y: Series, n: number): Series {
  const products = windowSum(x.length, n, (bar, anchor) => (x[bar] - x[anchor]) * (y[bar] - y[anchor]));
  return zip(sumFromAnchor(x, n), sumFromAnchor(y, n), (sumX, sumY, t) => (products[t] - (sumX * sumY) / n) / n);
}

/** With divisor n. */
export function standardDeviation(x: Series, n: number): Series {
  const squares = windowSum(x.length, n, (bar, anchor) => (x[bar] - x[anchor]) ** 2);
  return map(sumFromAnchor(x, n), (total, t) => {
    const spread = Math.sqrt(Math.max(0, squares[t] - (total * total) / n) / n);
    // Where a spread is negligible the values share a sign, so their mean magnitude is that of their mean.
    return spreadOrZero(spread, Math.abs(x[anchorOf(t, n)] + total / n));
  });
}

export const variance = (x: Series, n: number): Series => map(standardDeviation(x, n), (spread) => spread * spread);
