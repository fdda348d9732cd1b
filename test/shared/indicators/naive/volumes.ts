import {
  abs,
  anyMissing,
  DELTA,
  greater,
  IQR,
  line,
  ln,
  MA,
  max,
  MAX,
  med,
  MIN,
  over,
  remembered,
  S,
  SD,
  sqrt,
  squashing,
  SUM,
  total,
  upTo,
  windowOf,
  type Fn,
  type Reading,
} from './notation.ts';
import { long } from './prices.ts';

const zM: Reading =
  ({ V }, n, m) =>
  (t) => {
    const [short, slow] = [MA(V, n)(t), MA(V, long(n, m))(t)];
    return short * slow === 0 ? 0 : 3 * ln(short / slow);
  };

const zW: Reading =
  ({ C, V }, n) =>
  (t) =>
    SUM(V, n)(t) === 0 ? 0 : (1000 / sqrt(n)) * ln(SUM((j) => V(j) * C(j), n)(t) / SUM(V, n)(t) / MA(C, n)(t));

const zF: Reading =
  ({ c, V }, n) =>
  (t) =>
    9 *
    line(
      windowOf((j) => ln(V(j) + 1), n, t),
      windowOf(c, n, t),
    ).slope;
const zO: Reading =
  ({ C, V }, n) =>
  (t) =>
    0.6 * sqrt(n) * over(SUM((j) => V(j) * Math.sign(C(j) - C(j - 1)), n)(t), SUM(V, n)(t));

const zSigned =
  (test: (now: number, before: number) => number): Reading =>
  ({ r, V }, n) =>
    remembered((t) => over(0.5 * SUM((j) => r(j) * test(V(j), V(j - 1)), n)(t), sqrt(n) * SD(r, max(250, 2 * n))(t)));
const zPlus = zSigned(greater);
const zMinus = zSigned((now, before) => greater(before, now));

const zJoined =
  (join: (v: number, q: number) => number): Reading =>
  ({ r, V }, n) => {
    const joined = remembered((t) => {
      if (t < 251) return NaN;
      const returns = windowOf(r, 250, t - 1);
      return join(over(V(t), med(windowOf(V, 250, t - 1))), over(r(t) - med(returns), IQR(returns)));
    });
    return (t) => 0.25 * sqrt(n) * MA(joined, n)(t);
  };
const zP = zJoined((v, q) => v * q);
const zS = zJoined((v, q) => (q < 0 ? -(v + abs(q)) : v + abs(q)));

const zR: Reading = ({ H, L, C, V }, n) => {
  const G: Fn = (t) => MAX(H, n + 1)(t) - MIN(L, n + 1)(t);
  const U = SUM(V, n);
  const [smoothG, smoothU] = [G, U].map((x) => {
    const bar: Fn = remembered((t) => (t <= n ? x(t) : bar(t - 1) + (2 / (8 * n + 1)) * (x(t) - bar(t - 1))));
    return bar;
  });
  const a: Fn = (t) => (U(t) === 0 ? 1 : over(over(G(t), smoothG(t)), over(U(t), smoothU(t))));
  return (t) => over(0.6 * a(t) * (C(t) - C(t - n)), smoothG(t));
};

/** Every overlapping run of `length` among the latest `count` bits, as text. Undefined if a bit is missing. */
function runs(x: Fn, count: number, length: number, t: number) {
  const bits = windowOf((j) => greater(x(j), x(j - 1)), count, t);
  const text = bits.join('');
  return anyMissing(...bits) ? undefined : upTo(0, count - length).map((i) => text.slice(i, i + length));
}

const share = (all: string[], test: (run: string) => boolean) => all.filter(test).length / all.length;

const ENT =
  (x: Fn, w: number): Fn =>
  (t) => {
    const all = runs(x, 10 * 2 ** w, w, t);
    if (!all) return NaN;
    const Ps = [...new Set(all)].map((word) => share(all, (run) => run === word));
    const E = Math.min(1, -total(Ps.map((P) => P * ln(P))) / (w * ln(2)));
    return w >= 2 ? S(8 * (0.65 - 1 / w - (1 - E) ** (1 / w))) : S(8 * (0.4 - (1.00000001 - E) ** 0.2));
  };

const MI =
  (x: Fn, w: number): Fn =>
  (t) => {
    const all = runs(x, 20 * 2 ** w, w + 1, t);
    if (!all) return NaN;
    const terms = [...new Set(all)].map((word) => {
      const both = share(all, (run) => run === word);
      return (
        both *
        ln(both / (share(all, (run) => run[w] === word[w]) * share(all, (run) => run.startsWith(word.slice(0, w)))))
      );
    });
    return S(3 * (10 * sqrt(w) * total(terms) - 0.12 * w - 0.04));
  };

const plain =
  (z: Reading): Reading =>
  (x, ...parameters) =>
    squashing(z(x, ...parameters));
const changeOf =
  (z: Reading): Reading =>
  (x, n, d) =>
    squashing(DELTA(z(x, n), d));
const shortLessLong =
  (z: Reading): Reading =>
  (x, s, l) =>
  (t) =>
    S(z(x, s)(t) - z(x, l)(t));

/** Those that use volume. */
export const VOLUMES: Record<string, Reading> = {
  'VOLUME MOMENTUM': plain(zM),
  'DELTA VOLUME MOMENTUM': (x, n, m, d) => squashing(DELTA(zM(x, n, m), d)),
  'VOLUME WEIGHTED MA OVER MA': plain(zW),
  'DIFF VOLUME WEIGHTED MA OVER MA': shortLessLong(zW),
  'PRICE VOLUME FIT': plain(zF),
  'DIFF PRICE VOLUME FIT': shortLessLong(zF),
  'DELTA PRICE VOLUME FIT': changeOf(zF),
  'ON BALANCE VOLUME': plain(zO),
  'DELTA ON BALANCE VOLUME': changeOf(zO),
  'POSITIVE VOLUME INDICATOR': plain(zPlus),
  'DELTA POSITIVE VOLUME INDICATOR': changeOf(zPlus),
  'NEGATIVE VOLUME INDICATOR': plain(zMinus),
  'DELTA NEGATIVE VOLUME INDICATOR': changeOf(zMinus),
  'PRODUCT PRICE VOLUME': plain(zP),
  'DELTA PRODUCT PRICE VOLUME': changeOf(zP),
  'SUM PRICE VOLUME': plain(zS),
  'DELTA SUM PRICE VOLUME': changeOf(zS),
  REACTIVITY: plain(zR),
  'DELTA REACTIVITY': (x, n, d) => squashing(DELTA(zR(x, n), d), 0.5),
  'MIN REACTIVITY': (x, n, k) => squashing(MIN(zR(x, n), k)),
  'MAX REACTIVITY': (x, n, k) => squashing(MAX(zR(x, n), k)),
  'VOLUME ENTROPY': ({ V }, w) => ENT(V, w),
  'VOLUME MUTUAL INFORMATION': ({ V }, w) => MI(V, w),
};

export const PRICE_INFORMATION: Record<string, Reading> = {
  'PRICE ENTROPY': ({ C }, w) => ENT(C, w),
  'PRICE MUTUAL INFORMATION': ({ C }, w) => MI(C, w),
};
