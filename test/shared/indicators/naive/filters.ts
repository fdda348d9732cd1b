import {
  abs,
  anyMissing,
  average,
  centred,
  dot,
  line,
  ln,
  max,
  min,
  over,
  S,
  sd,
  SD,
  sqrt,
  total,
  upTo,
  windowOf,
  type Fn,
  type Reading,
} from './notation.ts';

const { cos, sin, PI } = Math;

function powerOfTwo(least: number) {
  let N = 1;
  while (N < least) N *= 2;
  return N;
}

export function morlet(c: Fn, P: number, Q: number, real: boolean): Fn {
  const W = 2 * Q;
  const N = powerOfTwo(3 * W + 1 - 2 * P);
  const gamma: Fn = (f) => Math.exp(-W * f * W * f);
  const G: Fn = real
    ? (f) => gamma(f - 1 / Q) + gamma(f + 1 / Q) - 2 * gamma(f) * gamma(1 / Q)
    : (f) => gamma(f - 1 / Q) - gamma(f + 1 / Q);
  const term = (j: number, i: number) =>
    (i === N / 2 ? 1 : 2) * (G(i / N) / G(1 / Q)) * (real ? cos : sin)((2 * PI * i * (2 * P - j)) / N);
  const h = upTo(0, 2 * W).map((j) => total(upTo(1, N / 2).map((i) => term(j, i))) / N);
  return (t) => {
    const values = windowOf(c, 2 * W + 1, t).reverse();
    return sd(values) === 0 ? 0 : dot(h, centred(values));
  };
}

const morlets =
  (real: boolean, join: (a: number, slow: () => number) => number): Reading =>
  ({ c, LATR }, P) => {
    const [fast, slow] = [P, 2 * P].map((Q) => morlet(c, P, Q, real));
    const kappa: Fn = (t) => over(3, sqrt(P) * LATR(4 * P)(t));
    return (t) => S(join(kappa(t) * fast(t), () => kappa(t) * slow(t)));
  };
const times = (x: number, y: number) => (x * y <= 0 ? 0 : Math.sign(x) * x * y);

const daub =
  (z: (y: number[], J: number, steps: number[]) => number): Reading =>
  ({ r }, n, v) =>
  (t) => {
    const N = powerOfTwo(n);
    const g = [1 + sqrt(3), 3 + sqrt(3), 3 - sqrt(3), 1 - sqrt(3)].map((value) => value / (4 * sqrt(2)));
    const halve = (x: number[]) =>
      upTo(0, x.length / 2 - 1).map((i) => total(g.map((gj, j) => gj * x[(2 * i + j) % x.length])));
    const deviation = SD(r, max(250, 2 * N))(t);
    const y = upTo(1, v)
      .reduce(halve, windowOf(r, N, t))
      .map((x) => x / deviation);
    return deviation === 0
      ? 0
      : S(
          z(
            y,
            N / 2 ** v,
            y.slice(1).map((value, i) => value - y[i]),
          ),
        );
  };
const beta = (J: number) => sqrt(2 * ln(J)) - 0.55;

function followThrough(closes: number[], h: number, P: number) {
  const b = closes.length;
  // Measured from the last point, so that a flat stretch there gives steps of exactly zero.
  const base = Math.log10(closes[b - 1]);
  const y = closes.map((close) => Math.log10(close) - base);
  const fit = line(upTo(b - h - 1, b - 1), y.slice(b - h - 1));
  y.push(...upTo(b, b + h - 1).map(fit.at));
  const k = upTo(-h, h).map((signed) => {
    const i = abs(signed);
    const phi = (PI * i) / h;
    const shape = 0.35577019 + 0.4873966 * cos(phi) + 0.14422994 * cos(2 * phi) + 0.0126033 * cos(3 * phi);
    return i === 0 ? 2 / P : ((sin((2 * PI * i) / P) / (PI * i)) * shape) / (i === h ? 2 : 1);
  });
  const f = upTo(0, b - 1).map((j) => (j < h ? NaN : dot(k, y.slice(j - h, j + h + 1)) / total(k)));
  const gaps = upTo(h, b - 1)
    .map((j) => abs(f[j] - y[j]))
    .sort((one, other) => one - other);
  const Wd = gaps[Math.floor(0.95 * (b - h + 1)) - 1];
  const moves = upTo(h + 1, b - 2).filter((j) => f[j] !== f[j - 1]);
  const rising = moves.map((j) => f[j] > f[j - 1]);
  const marks = [h, ...moves.filter((_, i) => i > 0 && rising[i] !== rising[i - 1]).map((j) => j - 1), b - 1];
  const legs = moves.length === 0 ? [] : marks.slice(1).map((j, i) => abs(f[j] - f[marks[i]]));
  const long = legs.filter((leg) => leg > 0.2 * max(...legs));
  return { P, LP: f[b - 1] + base, Wd, X: long.length === 0 ? 0 : average(long) / (Wd + 1e-5) };
}

type Period = ReturnType<typeof followThrough>;
type Peaks = Record<'lo' | 'hi' | 'best' | 'minor' | 'major', Period> & { peaks: Period[] };

const psi: Fn = (x) => (x <= 1 ? x : 1 + ln(x));
const rho = (one: Period, other: Period) => psi(one.Wd / (other.Wd + 1e-5));

const fti =
  (read: (found: Peaks) => number): Reading =>
  ({ C }, b, h, lo, hi = lo) =>
  (t) => {
    const closes = windowOf(C, b, t);
    if (anyMissing(...closes)) return NaN;
    const all = upTo(lo, hi).map((P) => followThrough(closes, h, P));
    const peaks = all
      .filter(({ P, X }, i) => P === lo || P === hi || (X >= all[i - 1].X && X >= all[i + 1].X))
      .sort((one, other) => other.X - one.X || one.P - other.P);
    const [minor, major] = peaks.slice(0, 2).sort((one, other) => one.P - other.P);
    return read({ lo: all[0], hi: all[hi - lo], best: peaks[0], minor, major, peaks });
  };

export const FILTERS: Record<string, Reading> = {
  'REAL MORLET': morlets(true, (a) => a),
  'REAL DIFF MORLET': morlets(true, (a, slow) => (a - slow()) / 2),
  'REAL PRODUCT MORLET': morlets(true, (a, slow) => 2 * times(a, slow())),
  'IMAG MORLET': morlets(false, (b) => b),
  'IMAG DIFF MORLET': morlets(false, (b, slow) => (b - slow()) / 2),
  'IMAG PRODUCT MORLET': morlets(false, (b, slow) => 2 * times(b, slow())),
  'PHASE MORLET': ({ c }, P) => {
    const [Re, Im] = [true, false].map((real) => morlet(c, P, P, real));
    return (t) => {
      let change = Math.atan2(-Im(t), Re(t)) - Math.atan2(-Im(t - 1), Re(t - 1));
      if (change > PI) change -= 2 * PI;
      if (change <= -PI) change += 2 * PI;
      return S(2 * ((P * change) / (2 * PI) - 1));
    };
  },

  'DAUB MEAN': daub((y, J) => 0.6 * sqrt(J) * average(y)),
  'DAUB MIN': daub((y, J) => 0.8 * (min(...y) + beta(J))),
  'DAUB MAX': daub((y, J) => 0.8 * (max(...y) - beta(J))),
  'DAUB STD': daub((y, J) => 0.6 * ln(dot(centred(y), centred(y)) / (J - 1))),
  'DAUB ENERGY': daub((y, J) => 0.6 * ln(dot(y, y) / J)),
  'DAUB NL ENERGY': daub((_, J, steps) => 0.6 * ln(dot(steps, steps) / (2 * (J - 1)))),
  'DAUB CURVE': daub((_, J, steps) => 1.2 * ln(total(steps.map(abs)) / (J - 1))),

  'FTI LOWPASS': fti(({ lo }) => lo.LP),
  'FTI MINOR LOWPASS': fti(({ minor }) => minor.LP),
  'FTI MAJOR LOWPASS': fti(({ major }) => major.LP),
  'FTI FTI': fti(({ lo }) => psi(lo.X)),
  'FTI LARGEST FTI': fti(({ best }) => psi(best.X)),
  'FTI MINOR FTI': fti(({ minor }) => psi(minor.X)),
  'FTI MAJOR FTI': fti(({ major }) => psi(major.X)),
  'FTI LARGEST PERIOD': fti(({ best }) => best.P),
  'FTI MINOR PERIOD': fti(({ minor }) => minor.P),
  'FTI MAJOR PERIOD': fti(({ major }) => major.P),
  'FTI CRAT': fti(({ lo, hi }) => rho(lo, hi)),
  'FTI MINOR BEST CRAT': fti(({ peaks, hi }) =>
    rho(
      peaks.find(({ P }) => P !== hi.P)!,
      hi,
    ),
  ),
  'FTI MAJOR BEST CRAT': fti(({ peaks, lo }) =>
    rho(
      lo,
      peaks.find(({ P }) => P !== lo.P)!,
    ),
  ),
  'FTI BOTH BEST CRAT': fti(({ minor, major }) => rho(minor, major)),
};
