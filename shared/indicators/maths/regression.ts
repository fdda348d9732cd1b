// Moving least squares, on time or on another series, from window sums.
import { anchorOf, covariance, mean, variance, windowSum } from './moments.ts';
import { absolute, divide, generate, map, spreadOrZero, type Series } from './series.ts';

export type Degree = 1 | 2 | 3;

export interface Residuals {
  /** At the window's newest bar. */
  last: Series;
  rms: Series;
}

/** A fit that leaves less than this share of the variance loses its digits in the sums, and is worked bar by bar. */
const CLOSE_FIT = 1e-6;

/** u_degree over `n` bars, as its coefficients of 1, s, s² and s³, where s counts bars from the window's middle. */
function orthonormal(degree: Degree, n: number): number[] {
  const square = n * n;
  const [coefficients, squaredLength] = {
    1: [[0, 1], (n * (square - 1)) / 12] as const,
    2: [[(1 - square) / 12, 0, 1], (n * (square - 1) * (square - 4)) / 180] as const,
    3: [[0, (7 - 3 * square) / 20, 0, 1], (n * (square - 1) * (square - 4) * (square - 9)) / 2800] as const,
  }[degree];
  return coefficients.map((coefficient) => coefficient / Math.sqrt(squaredLength));
}

function evaluate(coefficients: number[], s: number): number {
  let value = 0;
  for (let power = coefficients.length - 1; power >= 0; power--) value = value * s + coefficients[power];
  return value;
}

/** ⟨u_degree, x⟩ over each window of `n` bars. */
export function projection(x: Series, n: number, degree: Degree): Series {
  const out = new Float64Array(x.length);
  // Taylor's series of u about the anchor: each term is a derivative there, times a window sum.
  let derivative = orthonormal(degree, n);
  for (let power = 0; power <= degree; power++) {
    const moment = windowSum(x.length, n, (bar, anchor) => {
      let term = x[bar] - x[anchor];
      for (let i = 0; i < power; i++) term *= bar - anchor;
      return term;
    });
    for (let t = 0; t < x.length; t++) out[t] += moment[t] * evaluate(derivative, anchorOf(t, n) - t + (n - 1) / 2);
    derivative = derivative.slice(1).map((coefficient, i) => (coefficient * (i + 1)) / (power + 1));
  }
  return out;
}

/** `explained` is the fit's share of the variance of the window at `t`, and `fitted` its value less the mean. */
function residuals(
  y: Series,
  n: number,
  explained: (t: number) => number,
  fitted: (t: number, bar: number) => number,
): Residuals {
  const centre = mean(y, n);
  const magnitude = mean(absolute(y), n);
  const residual = (t: number, bar: number): number => y[bar] - centre[t] - fitted(t, bar);
  const rms = map(variance(y, n), (total, t) => {
    let left = total - explained(t);
    if (total === 0) return 0;
    if (left < CLOSE_FIT * total) {
      left = 0;
      for (let bar = t - n + 1; bar <= t; bar++) left += residual(t, bar) ** 2 / n;
    }
    return spreadOrZero(Math.sqrt(left), magnitude[t]);
  });
  return { last: generate(y.length, (t) => (rms[t] === 0 ? 0 : residual(t, t))), rms };
}

/** Of the least-squares polynomial in time. */
export function polynomialResiduals(y: Series, n: number, degree: Degree): Residuals {
  const terms = ([1, 2, 3] as const)
    .slice(0, degree)
    .map((k) => ({ shape: orthonormal(k, n), weight: projection(y, n, k) }));
  return residuals(
    y,
    n,
    (t) => terms.reduce((total, { weight }) => total + weight[t] ** 2 / n, 0),
    (t, bar) =>
      terms.reduce((total, { shape, weight }) => total + weight[t] * evaluate(shape, bar - t + (n - 1) / 2), 0),
  );
}

/** Of the least-squares line of `y` on `x`. It is 0 where `x` is flat. */
export const slope = (y: Series, x: Series, n: number): Series => divide(covariance(x, y, n), variance(x, n));

/** Of the least-squares line of `y` on `x`. */
export function lineResiduals(y: Series, x: Series, n: number): Residuals {
  const spread = variance(x, n);
  const gradient = divide(covariance(x, y, n), spread);
  const centre = mean(x, n);
  return residuals(
    y,
    n,
    (t) => gradient[t] ** 2 * spread[t],
    (t, bar) => gradient[t] * (x[bar] - centre[t]),
  );
}
