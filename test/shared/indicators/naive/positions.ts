import { abs, anyMissing, greater, MA, max, MAX, MIN, moving, over, upTo, type Fn, type Reading } from './notation.ts';

function run(test: (j: number) => boolean, n: number) {
  let j = 1;
  while (j <= n && test(j)) j++;
  return j - 1;
}

const days =
  (x: Fn, n: number, test: (earlier: number, now: number) => boolean): Fn =>
  (t) =>
    anyMissing(x(t - n)) ? NaN : (100 * run((j) => test(x(t - j), x(t)), n)) / n - 50;

const age = (x: Fn, n: number) => moving((xs) => (anyMissing(...xs) ? NaN : n - xs.lastIndexOf(max(...xs))))(x, n + 1);
const newHigh =
  (x: Fn, n: number): Fn =>
  (t) =>
    greater(x(t), MAX(x, n - 1)(t - 1));
const newLow =
  (x: Fn, n: number): Fn =>
  (t) =>
    greater(MIN(x, n - 1)(t - 1), x(t));

const againstAverage: Reading =
  ({ C }, n) =>
  (t) => {
    const average = MA(C, n)(t - 1);
    return abs(C(t) / average - 1) < 1e-12 ? 0 : Math.sign(C(t) - average);
  };

const level =
  (mirrored: boolean, part: 's' | 'q'): Reading =>
  ({ C, T }, n) => {
    const under = (a: number, b: number) => (mirrored ? a > b : a < b);
    const isNew = (mirrored ? newLow : newHigh)(C, n);
    let [s, q, broken] = [NaN, NaN, false];
    const states = upTo(0, T - 1).map((t) => {
      if (isNew(t) === 1) {
        let j = t;
        while (j > 0 && !under(C(j), C(j - 1))) j--;
        [s, q, broken] = [C(j), 0, false];
      } else if (under(C(t), s)) {
        if (!broken) [q, broken] = [q + 1, true];
        if (under(C(t), C(t + 1))) [s, broken] = [C(t), false];
      }
      return { s, q };
    });
    return (t) => (t === T - 1 ? NaN : states[t][part]);
  };

export const POSITIONS: Record<string, Reading> = {
  'N DAY HIGH': ({ H }, n) => days(H, n, (earlier, now) => earlier <= now),
  'N DAY LOW': ({ L }, n) => days(L, n, (earlier, now) => earlier >= now),
  'N DAY NARROWER': ({ TR }, n) => days(TR, n, (earlier, now) => earlier >= now),
  'N DAY WIDER': ({ TR }, n) => days(TR, n, (earlier, now) => earlier <= now),
  'AROON UP':
    ({ H }, n) =>
    (t) =>
      100 * (1 - age(H, n)(t) / n),
  'AROON DOWN':
    ({ L }, n) =>
    (t) =>
      100 * (1 - age((j) => -L(j), n)(t) / n),
  'AROON DIFF':
    ({ H, L }, n) =>
    (t) =>
      (100 * (age((j) => -L(j), n)(t) - age(H, n)(t))) / n,
  'NEW HIGH': ({ H }, n) => newHigh(H, n),
  'NEW LOW': ({ L }, n) => newLow(L, n),
  'NEW EXTREME':
    ({ H, L }, n) =>
    (t) =>
      newHigh(H, n)(t) - newLow(L, n)(t),
  'OFF HIGH':
    ({ C, ATR }, n, m) =>
    (t) =>
      m === 0 ? 100 * (1 - C(t) / MAX(C, n)(t)) : over(MAX(C, n)(t) - C(t), ATR(m)(t)),
  'ABOVE LOW':
    ({ C, ATR }, n, m) =>
    (t) =>
      m === 0 ? 100 * (C(t) / MIN(C, n)(t) - 1) : over(C(t) - MIN(C, n)(t), ATR(m)(t)),
  'ABOVE MA BI': (x, n) => (t) => greater(againstAverage(x, n)(t), 0),
  'ABOVE MA TRI': againstAverage,
  'ROC POSITIVE BI':
    ({ C }, n) =>
    (t) =>
      greater(C(t), C(t - n)),
  'ROC POSITIVE TRI':
    ({ C }, n) =>
    (t) =>
      Math.sign(C(t) - C(t - n)),
  'DOWN PERSIST':
    ({ H }) =>
    (t) =>
      t < 1 ? NaN : run((j) => H(t - j) >= H(t - j + 1), t),
  'UP PERSIST':
    ({ L }) =>
    (t) =>
      t < 1 ? NaN : run((j) => L(t - j) <= L(t - j + 1), t),

  NEWHI: ({ C }, n) => newHigh(C, n),
  NEWLO: ({ C }, n) => newLow(C, n),
  SUPPORT: level(false, 's'),
  'NEWLO COUNT': level(false, 'q'),
  RESISTANCE: level(true, 's'),
  'NEWHI COUNT': level(true, 'q'),
};
