import {
  abs,
  anyMissing,
  basis,
  DELTA,
  dot,
  greater,
  kurt,
  lastOverRms,
  line,
  ln,
  MA,
  max,
  MAX,
  MIN,
  moving,
  over,
  remembered,
  rms,
  S,
  SD,
  simpson,
  tails,
  spread,
  sqrt,
  squashing,
  SUM,
  windowOf,
  without,
  type Fn,
  type Reading,
} from './notation.ts';

const errors = (x: Fn, k: number, n: number, t: number) =>
  basis(n)
    .slice(0, k + 1)
    .reduce(without, windowOf(x, n, t));
const perAtr =
  (k: number, constant: number): Reading =>
  ({ p, LATR }, n, m) =>
  (t) =>
    S((constant / n) * over(dot(basis(n)[k], windowOf(p, n, t)), LATR(m)(t)));
const deviation =
  (k: number): Reading =>
  ({ p }, n) =>
  (t) =>
    S(0.6 * lastOverRms(errors(p, k, n, t), windowOf(p, n, t)));
const zI: Reading =
  ({ C, O, TR }, n) =>
  (t) =>
    0.8 * sqrt(n) * MA((j) => over(C(j) - O(j), TR(j)), n)(t);

function R(move: Fn, n: number): Fn {
  const side = (sign: number) => {
    const part: Fn = (t) => max(sign * move(t), 0);
    const state: Fn = remembered((t) => (t < n ? MA(part, n - 1)(t) : state(t - 1) + (part(t) - state(t - 1)) / n));
    return state;
  };
  const [U, D] = [side(1), side(-1)];
  return (t) => (t < n ? NaN : U(t) + D(t) === 0 ? 50 : (100 * U(t)) / (U(t) + D(t)));
}

const RSI: Reading = ({ C }, n) => R(DELTA(C, 1), n);

const stochasticK: Reading = ({ H, L, C }, n) => {
  const [top, bottom] = [MAX(H, n), MIN(L, n)];
  const s: Fn = (t) => (top(t) === bottom(t) ? 50 : (100 * (C(t) - bottom(t))) / (top(t) - bottom(t)));
  const K: Fn = remembered((t) => (t < n ? s(t) : (s(t) + 2 * K(t - 1)) / 3));
  return K;
};

const A: Reading = ({ H, L }, n) => {
  const a = DELTA(H, 1);
  const b: Fn = (t) => L(t - 1) - L(t);
  const plus = SUM((t) => max(a(t), 0) * (1 - greater(b(t), a(t))), n);
  const minus = SUM((t) => max(b(t), 0) * greater(b(t), a(t)), n);
  return MA((t) => over(100 * abs(plus(t) - minus(t)), plus(t) + minus(t)), n);
};

export const long = (n: number, m: number) => Math.floor(n * m + 1e-9);

/** The F distribution function, by integrating the beta density. */
function F(a: number, b: number): Fn {
  const density: Fn = (y) => y ** (a / 2 - 1) * (1 - y) ** (b / 2 - 1);
  const whole = simpson(density, 1, 200_000);
  return (x) => simpson(density, (a * x) / (a * x + b), 200) / whole;
}

const ratio =
  (x: Fn, n: number, l: number): Fn =>
  (t) =>
    SD(x, l)(t) === 0 ? 1 : SD(x, n)(t) ** 2 / SD(x, l)(t) ** 2;

const PVR: Reading = ({ c }, n, m) => {
  const distribution = F(2, 2 * m);
  return remembered((t) => 100 * distribution(m * ratio(c, n, long(n, m))(t)) - 50);
};

const CVR: Reading = ({ r }, n, m) => {
  const distribution = F(4, 4 * m);
  return remembered((t) => 100 * distribution(ratio(r, n, long(n, m))(t)) - 50);
};

const AR: Reading =
  ({ ATR }, n, m) =>
  (t) =>
    ATR(long(n, m))(t) === 0 ? 0 : S(3 * ln(ATR(n)(t) / ATR(long(n, m))(t)));
const BW: Reading =
  ({ C }, n) =>
  (t) =>
    SD(C, n)(t) === 0 ? NaN : ln(SD(C, n)(t) / MA(C, n)(t));
const SK =
  (x: Fn, n: number, m: number): Fn =>
  (t) => {
    const [short, long] = [moving(tails)(x, n)(t), m <= 1 ? 0 : moving(tails)(x, n * m)(t)];
    return S(0.8725 * (abs(short) === Infinity && short === long ? 0 : short - long));
  };
const KU =
  (x: Fn, n: number, m: number): Fn =>
  (t) =>
    S(1.5 * (moving(kurt)(x, n)(t) - (m <= 1 ? 0 : moving(kurt)(x, n * m)(t))));

export const PRICES: Record<string, Reading> = {
  'CLOSE TO CLOSE':
    ({ r, LATR }, m = 0) =>
    (t) =>
      m === 0 ? 100 * r(t) : over(r(t), LATR(m)(t)),
  'CLOSE MINUS MOVING AVERAGE':
    ({ C, LATR }, n, m = 250) =>
    (t) =>
      S(over(1.5 * ln(C(t) / MA(C, n)(t - 1)), sqrt(m) * LATR(m)(t))),
  'MA DIFFERENCE':
    ({ C, ATR }, s, l, g) =>
    (t) =>
      S(over(1.5 * (MA(C, s)(t) - MA(C, l)(t - g)), ATR(l + g)(t) * sqrt((l - s) / 2 + g + 1 / s + 1 / l))),
  'LINEAR PER ATR': perAtr(1, 2.5),
  'QUADRATIC PER ATR': perAtr(2, 5),
  'CUBIC PER ATR': perAtr(3, 7.5),
  'PRICE MOMENTUM':
    ({ p }, n, m) =>
    (t) =>
      S(over(0.5 * (p(t) - p(t - n)), sqrt(n) * SD(DELTA(p, 1), m)(t))),
  'LINEAR DEVIATION': deviation(1),
  'QUADRATIC DEVIATION': deviation(2),
  'CUBIC DEVIATION': deviation(3),
  'CUBIC FIT VALUE':
    ({ C }, n) =>
    (t) =>
      C(t) - errors(C, 3, n, t)[n - 1],
  'CUBIC FIT ERROR':
    ({ C }, n) =>
    (t) =>
      spread(rms(errors(C, 3, n, t)), windowOf(C, n, t)),
  'INTRADAY INTENSITY': (x, n) => squashing(zI(x, n)),
  'DELTA INTRADAY INTENSITY': (x, n, d) => squashing(DELTA(zI(x, n), d)),

  RSI,
  HI_RSI: ({ H, C }, n) => R((t) => H(t) - C(t - 1), n),
  LO_RSI: ({ L, C }, n) => R((t) => L(t) - C(t - 1), n),
  COND_RSI: ({ H, L, C }, n) => {
    const X: Fn = (t) => (C(t) - L(t) < (H(t) - L(t)) / 4 ? L(t) : H(t) - C(t) < (H(t) - L(t)) / 4 ? H(t) : C(t));
    return R((t) => X(t) - C(t - 1), n);
  },
  'DETRENDED RSI': (x, a, b, n) => {
    const [short, slow] = [RSI(x, a), RSI(x, b)];
    const y: Fn = a === 2 ? (t) => -10 * ln(2 / (1 + 0.00999 * (2 * short(t) - 100)) - 1) : short;
    return (t) => line(windowOf(slow, n, t), windowOf(y, n, t)).errors[n - 1];
  },
  'THRESHOLDED RSI': (x, n, hi, lo) => {
    const rsi = RSI(x, n);
    return (t) => (anyMissing(rsi(t)) ? NaN : rsi(t) >= hi ? 1 : rsi(t) <= lo ? -1 : 0);
  },
  'STOCHASTIC K': stochasticK,
  'STOCHASTIC D': (x, n) => {
    const K = stochasticK(x, n);
    const D: Fn = remembered((t) => (t <= n ? K(t) : (K(t) + 2 * D(t - 1)) / 3));
    return D;
  },

  ADX: A,
  'MIN ADX': (x, n, k) => MIN(A(x, n), k),
  'MAX ADX': (x, n, k) => MAX(A(x, n), k),
  'RESIDUAL MIN ADX': (x, n, k) => moving((as) => as[k - 1] - Math.min(...as))(A(x, n), k),
  'RESIDUAL MAX ADX': (x, n, k) => moving((as) => max(...as) - as[k - 1])(A(x, n), k),
  'DELTA ADX': (x, n, d) => squashing(DELTA(A(x, n), d), 0.03),
  'ACCEL ADX': (x, n, d) => {
    const a = A(x, n);
    return (t) => S(0.007 * sqrt(n) * (a(t) - 2 * a(t - d) + a(t - 2 * d)));
  },

  'ABS PRICE CHANGE OSCILLATOR':
    ({ r, LATR }, n, m) =>
    (t) => {
      const [short, slow] = [n, long(n, m)].map((length) => MA((j) => abs(r(j)), length)(t));
      return S(over(5 * (short - slow), (0.36 + 1 / n + (0.7 * ln(m / 2)) / 1.609) * LATR(long(n, m))(t)));
    },
  'PRICE VARIANCE RATIO': PVR,
  'MIN PRICE VARIANCE RATIO': (x, n, m, k) => MIN(PVR(x, n, m), k),
  'MAX PRICE VARIANCE RATIO': (x, n, m, k) => MAX(PVR(x, n, m), k),
  'DELTA PRICE VARIANCE RATIO': (x, n, m) => DELTA(PVR(x, n, m), long(n, m)),
  'CHANGE VARIANCE RATIO': CVR,
  'MIN CHANGE VARIANCE RATIO': (x, n, m, k) => MIN(CVR(x, n, m), k),
  'MAX CHANGE VARIANCE RATIO': (x, n, m, k) => MAX(CVR(x, n, m), k),
  'DELTA CHANGE VARIANCE RATIO': (x, n, m) => DELTA(CVR(x, n, m), long(n, m)),
  'ATR RATIO': AR,
  'DELTA ATR RATIO': (x, n, m) => DELTA(AR(x, n, m), long(n, m)),
  'BOLLINGER WIDTH': BW,
  'DELTA BOLLINGER WIDTH': (x, n, d) => DELTA(BW(x, n), d),

  'PRICE SKEWNESS': ({ c }, n, m) => SK(c, n, m),
  'CHANGE SKEWNESS': ({ r }, n, m) => SK(r, n, m),
  'PRICE KURTOSIS': ({ c }, n, m) => KU(c, n, m),
  'CHANGE KURTOSIS': ({ r }, n, m) => KU(r, n, m),
  'DELTA PRICE SKEWNESS': ({ c }, n, m, d) => DELTA(SK(c, n, m), d),
  'DELTA CHANGE SKEWNESS': ({ r }, n, m, d) => DELTA(SK(r, n, m), d),
  'DELTA PRICE KURTOSIS': ({ c }, n, m, d) => DELTA(KU(c, n, m), d),
  'DELTA CHANGE KURTOSIS': ({ r }, n, m, d) => DELTA(KU(r, n, m), d),
};
