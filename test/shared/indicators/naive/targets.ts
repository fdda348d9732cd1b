import {
  anyMissing,
  average,
  dot,
  line,
  ln,
  max,
  min,
  over,
  sd,
  SD,
  sqrt,
  upTo,
  windowOf,
  type Fn,
  type Reading,
} from './notation.ts';

const stamp = (time: number) => (anyMissing(time) ? '' : new Date(time).toISOString());
const ahead = (C: Fn, k: number, t: number) => line(upTo(1, k), windowOf(C, k, t + k));

/** Every pair of bars is tried against the definition. */
function stretches(C: Fn, T: number, bull: boolean, g: number, dd: number, k: number) {
  const found: [number, number][] = [];
  for (let a = 0; a < T; a++) {
    let extreme = C(a);
    for (let b = a + 1; b < T; b++) {
      const pastAll = bull ? C(b) > extreme : C(b) < extreme;
      extreme = (bull ? max : min)(extreme, C(b));
      if (bull ? C(b) <= C(a) || C(b) < (1 - dd / 100) * extreme : C(b) >= C(a) || C(b) > (1 + dd / 100) * extreme)
        break;
      if (pastAll && 100 * (bull ? C(b) / C(a) - 1 : 1 - C(b) / C(a)) >= g && b - a + 1 >= k) found.push([a, b]);
    }
  }
  return found.filter(([a, b]) => !found.some(([from, to]) => from <= a && b <= to && to - from > b - a));
}

const label =
  (spans: number[][]): Fn =>
  (t) =>
    Number(spans.some(([from, to]) => from <= t && t <= to));
const inside =
  (bull: boolean): Reading =>
  ({ C, T }, g, dd, k) =>
    label(stretches(C, T, bull, g, dd, k));

const pre =
  (bull: boolean): Reading =>
  (x, g, dd, k, n) => {
    const within = inside(bull)(x, g, dd, k);
    return (t) => Number(within(t) === 0 && windowOf(within, n, t + n).includes(1));
  };

const ending =
  (bull: boolean): Reading =>
  ({ C, T }, g, dd, q, k) =>
    label(
      stretches(C, T, bull, g, dd, k).map(([a, b]) => {
        const near = (t: number) => (bull ? C(t) >= C(b) * (1 - q / 100) : C(t) <= C(b) * (1 + q / 100));
        let to = b;
        while (near(to + 1)) to++;
        return [upTo(a, b).find(near)!, to];
      }),
    );

const starting =
  (bull: boolean): Reading =>
  ({ C, T }, g, dd, q, k) =>
    label(
      stretches(C, T, bull, g, dd, k).map(([a]) => {
        const near = (t: number) => (bull ? C(t) <= C(a) * (1 + q / 100) : C(t) >= C(a) * (1 - q / 100));
        let [from, to] = [a, a];
        while (near(from - 1)) from--;
        while (near(to + 1)) to++;
        return [from, to];
      }),
    );

export const TARGETS: Record<string, Reading> = {
  'NEXT DAY LOG RATIO':
    ({ O }) =>
    (t) =>
      25000 * ln(O(t + 2) / O(t + 1)),
  'CLOSE LOG RATIO':
    ({ C }) =>
    (t) =>
      25000 * ln(C(t + 1) / C(t)),
  'NEXT DAY ATR RETURN':
    ({ O, ATR }, m) =>
    (t) =>
      over(O(t + 2) - O(t + 1), ATR(m)(t)),
  'CLOSE ATR RETURN':
    ({ C, ATR }, m) =>
    (t) =>
      over(C(t + 1) - C(t), ATR(m)(t)),
  'OC ATR RETURN':
    ({ O, C, ATR }, m) =>
    (t) =>
      over(C(t + 1) - O(t + 1), ATR(m)(t)),
  'SUBSEQUENT DAY ATR RETURN':
    ({ O, ATR }, k, m) =>
    (t) =>
      over(O(t + 1 + k) - O(t + 1), ATR(m)(t)),
  'NEXT MONTH ATR RETURN': ({ O, ATR, time, T }, m) => {
    const months = upTo(0, T - 1).map((t) => stamp(time(t)).slice(0, 7));
    const later: Fn = (t) => (t < 0 ? -1 : months.findIndex((month) => month > months[t]));
    return (t) => over(O(later(later(t))) - O(later(t)), ATR(m)(t));
  },
  'INTRADAY RETURN':
    ({ O, time }, k) =>
    (t) =>
      stamp(time(t)).slice(0, 10) === stamp(time(t + 1 + k)).slice(0, 10) ? ln(O(t + 1 + k) / O(t + 1)) : NaN,
  'HIT OR MISS':
    ({ O, ATR }, up, down, k, m = 0) =>
    (t) => {
      const gains = upTo(1, k).map((j) => over(O(t + 1 + j) - O(t + 1), ATR(m)(t)));
      return anyMissing(...gains) ? NaN : (gains.find((gain) => gain >= up || gain <= -down) ?? gains[k - 1]);
    },
  'FUTURE SLOPE':
    ({ C, ATR }, k, m) =>
    (t) =>
      over(ahead(C, k, t).slope, ATR(m)(t)),
  'RSQ FUTURE SLOPE':
    ({ C, ATR }, k, m) =>
    (t) => {
      const { slope, errors } = ahead(C, k, t);
      return over(slope, ATR(m)(t)) * (1 - over(dot(errors, errors), k * sd(windowOf(C, k, t + k)) ** 2));
    },
  'CURVATURE INDEX':
    ({ c, r }, a, s0, inc, count, w) =>
    (t) => {
      const spans = upTo(0, count - 1).map((i) => s0 + i * inc);
      return average(spans.map((s) => over(c(t + a - s) - 2 * c(t + a) + c(t + a + s), sqrt(2 * s) * SD(r, w)(t))));
    },

  BULL: inside(true),
  BEAR: inside(false),
  'PRE BULL': pre(true),
  'PRE BEAR': pre(false),
  'ENDING BULL': ending(true),
  'ENDING BEAR': ending(false),
  'STARTING BULL': starting(true),
  'STARTING BEAR': starting(false),
};
