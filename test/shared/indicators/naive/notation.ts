// The language's notation, taken word for word and with no thought for speed. Nothing in this folder uses the engine.
import type { Simulated } from '../simulated.ts';

/** A value for each bar. It is NaN where a bar that it needs does not exist. */
export type Fn = (t: number) => number;
export type Reading = (market: ReturnType<typeof notation>, ...parameters: number[]) => Fn;

export const ln = Math.log;
export const { abs, max, min, sqrt } = Math;

export const upTo = (first: number, last: number) => Array.from({ length: last - first + 1 }, (_, i) => first + i);
export const windowOf = (x: Fn, n: number, t: number) => upTo(t - n + 1, t).map((bar) => x(bar));
export const total = (xs: number[]) => xs.reduce((a, b) => a + b, 0);
export const average = (xs: number[]) => total(xs) / xs.length;
export const dot = (xs: number[], ys: number[]) => total(xs.map((x, i) => x * ys[i]));
export const anyMissing = (...xs: number[]) => xs.some(Number.isNaN);
export const over = (a: number, b: number) => (anyMissing(a, b) ? NaN : b === 0 ? 0 : a / b);
export const greater = (a: number, b: number) => (anyMissing(a, b) ? NaN : a > b ? 1 : 0);
export const spread = (value: number, data: number[]) => (value < 1e-12 * average(data.map(abs)) ? 0 : value);
export const rms = (xs: number[]) => sqrt(dot(xs, xs) / xs.length);

export function centred(xs: number[]) {
  const mean = average(xs);
  return xs.map((x) => x - mean);
}

export const sd = (xs: number[]) => spread(rms(centred(xs)), xs);

export function remembered(x: Fn): Fn {
  const known = new Map<number, number>();
  return (t) => known.get(t) ?? known.set(t, x(t)).get(t)!;
}

export const moving = (f: (xs: number[]) => number) => (x: Fn, n: number) => remembered((t) => f(windowOf(x, n, t)));
export const SUM = moving(total);
export const MA = moving(average);
export const SD = moving(sd);
export const MIN = moving((xs) => min(...xs));
export const MAX = moving((xs) => max(...xs));
export const DELTA =
  (x: Fn, k: number): Fn =>
  (t) =>
    x(t) - x(t - k);

export function simpson(f: Fn, to: number, panels: number) {
  let sum = f(0) + f(to);
  for (let i = 1; i < panels; i++) sum += (i % 2 ? 4 : 2) * f((to * i) / panels);
  return (sum * to) / panels / 3;
}

export const S = (z: number) =>
  (100 * simpson((x) => Math.exp((-x * x) / 2), max(-9, min(9, z)), 200)) / sqrt(2 * Math.PI);
export const squashing =
  (z: Fn, factor = 1): Fn =>
  (t) =>
    S(factor * z(t));

export function Q(xs: number[], q: number) {
  if (anyMissing(...xs)) return NaN;
  const sorted = Float64Array.from(xs).sort();
  const at = q * (xs.length - 1);
  return sorted[Math.floor(at)] + (at % 1) * (sorted[Math.ceil(at)] - sorted[Math.floor(at)]);
}

export const med = (xs: number[]) => Q(xs, 0.5);
export const IQR = (xs: number[]) => spread(Q(xs, 0.75) - Q(xs, 0.25), xs);
export const skew = (xs: number[]) => over(Q(xs, 0.75) + Q(xs, 0.25) - 2 * med(xs), IQR(xs));
export const kurt = (xs: number[]) =>
  IQR(xs) === 0 ? 0 : (Q(xs, 0.875) - Q(xs, 0.625) + Q(xs, 0.375) - Q(xs, 0.125)) / IQR(xs) - 1.2331;

export function tails(xs: number[]) {
  const sorted = xs.toSorted((a, b) => a - b);
  const k = max(1, Math.round(xs.length / 10));
  const [upper, lower] = [sorted[xs.length - k] - med(xs), med(xs) - sorted[k - 1]].map((span) => spread(span, xs));
  return upper === 0 && lower === 0 ? 0 : ln(upper) - ln(lower);
}

export function without(xs: number[], unit: number[]) {
  const weight = dot(xs, unit);
  return xs.map((x, i) => x - weight * unit[i]);
}

/** u_0 … u_3, by Gram and Schmidt. */
export function basis(n: number) {
  const units: number[][] = [];
  for (const power of [0, 1, 2, 3]) {
    const rest = units.reduce(
      without,
      upTo(0, n - 1).map((i) => ((2 * i) / (n - 1) - 1) ** power),
    );
    const length = sqrt(dot(rest, rest));
    units.push(rest.map((x) => x / length));
  }
  return units;
}

/** The least-squares line of `ys` on `xs`. */
export function line(xs: number[], ys: number[]) {
  const [dx, dy] = [centred(xs), centred(ys)];
  const slope = over(dot(dx, dy), xs.length * sd(xs) ** 2);
  return {
    slope,
    at: (x: number) => average(ys) + slope * (x - average(xs)),
    errors: dy.map((y, i) => y - slope * dx[i]),
  };
}

export const lastOverRms = (errors: number[], data: number[]) => over(errors.at(-1)!, spread(rms(errors), data));

export function notation(bars: Simulated, index = bars) {
  const T = bars.time.length;
  const of =
    (column: Float64Array): Fn =>
    (t) =>
      t >= 0 && t < T ? column[t] : NaN;
  const [time, O, H, L, C, V] = [bars.time, bars.open, bars.high, bars.low, bars.close, bars.volume].map(of);
  const [OI, HI, LI, CI] = [index.open, index.high, index.low, index.close].map(of);
  const c: Fn = (t) => ln(C(t));
  const p: Fn = (t) => ln((O(t) + H(t) + L(t) + C(t)) / 4);
  const pI: Fn = (t) => ln((OI(t) + HI(t) + LI(t) + CI(t)) / 4);
  const TR: Fn = (t) => max(H(t) - L(t), H(t) - C(t - 1), C(t - 1) - L(t));
  const LTR: Fn = (t) => ln(max(H(t) / L(t), H(t) / C(t - 1), C(t - 1) / L(t)));
  const ATR = (n: number): Fn => (n === 0 ? () => 1 : MA(TR, n));
  return { T, time, O, H, L, C, V, c, p, r: DELTA(c, 1), TR, ATR, LATR: (n: number) => MA(LTR, n), CI, pI };
}
