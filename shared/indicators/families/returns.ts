import type { Market } from '../market.ts';
import { standardDeviation, variance } from '../maths/moments.ts';
import { projection } from '../maths/regression.ts';
import { divide, lead, map, missing, quotient, scale, subtract, zip, type Series } from '../maths/series.ts';
import { real, whole, type Topic } from './family.ts';

const DAY_MS = 86_400_000;

const logRatio = (later: Series, earlier: Series): Series => zip(later, earlier, (to, from) => Math.log(to / from));

const perAtr = (market: Market, later: Series, earlier: Series, m: number): Series =>
  divide(subtract(later, earlier), market.atr(m));

/** For each bar, the first bar of a later calendar month. */
function nextMonthStarts(time: Series): Series {
  const month = map(time, (ms) => 12 * new Date(ms).getUTCFullYear() + new Date(ms).getUTCMonth());
  const starts = missing(time.length);
  for (let t = time.length - 2; t >= 0; t--) starts[t] = month[t + 1] > month[t] ? t + 1 : starts[t + 1];
  return starts;
}

const valuesAt = (x: Series, bars: Series): Series => map(bars, (bar) => x[bar]);

function intradayReturn({ open, time }: Market, k: number): Series {
  const date = map(time, (ms) => Math.floor(ms / DAY_MS));
  return map(logRatio(lead(open, k + 1), lead(open, 1)), (value, t) => (date[t] === date[t + k + 1] ? value : NaN));
}

function hitOrMiss(market: Market, [up, down, k, m]: number[]): Series {
  const { open } = market;
  return zip(market.atr(m), lead(open, k + 1), (atr, _last, t) => {
    let gain = 0;
    for (let j = 1; j <= k && gain < up && gain > -down; j++) gain = quotient(open[t + 1 + j] - open[t + 1], atr);
    return gain;
  });
}

function futureSlope(market: Market, k: number, m: number): Series {
  const perBar = scale(projection(market.close, k, 1), Math.sqrt(12 / (k * (k * k - 1))));
  return divide(lead(perBar, k), market.atr(m));
}

const rSquared = (close: Series, k: number): Series =>
  zip(projection(close, k, 1), variance(close, k), (weight, spread) => quotient(weight ** 2 / k, spread));

const widestSpan = ([, s0, inc, count]: number[]): number => s0 + (count - 1) * inc;

function curvature({ logClose: c, returns }: Market, parameters: number[]): Series {
  const [a, s0, inc, count, w] = parameters;
  const widest = widestSpan(parameters);
  return map(standardDeviation(returns, w), (spread, t) => {
    if (t + a < widest || t + a + widest >= c.length) return NaN;
    let total = 0;
    for (let i = 0, s = s0; i < count; i++, s += inc)
      total += (c[t + a - s] - 2 * c[t + a] + c[t + a + s]) / Math.sqrt(2 * s);
    return quotient(total / count, spread);
  });
}

export const futureReturns: Topic = {
  title: 'Returns and slopes',
  notes: `m ≥ 0 is an ATR length; ATR_m is taken at t, and m = 0 leaves the result in
price points. All ranges are unbounded.

CURVATURE INDEX shares bars with the predictors unless a > max s, which flatters any test of it. It is not a profit.`,
  targets: true,
  families: [
    {
      name: 'NEXT DAY LOG RATIO',
      parameters: [],
      formula: '25000·ln(O_{t+2}/O_{t+1})',
      range: 'any',
      inputs: 'O',
      standing: 'B',
      first: ['0', () => 0],
      ahead: ['2', () => 2],
      startsAt: () => 'next open',
      compute: ({ open }) => scale(logRatio(lead(open, 2), lead(open, 1)), 25000),
    },
    {
      name: 'CLOSE LOG RATIO',
      parameters: [],
      formula: '25000·ln(C_{t+1}/C_t)',
      range: 'any',
      inputs: 'C',
      standing: 'B',
      first: ['0', () => 0],
      ahead: ['1', () => 1],
      compute: ({ close }) => scale(logRatio(lead(close, 1), close), 25000),
    },
    {
      name: 'NEXT DAY ATR RETURN',
      parameters: [whole('m', 0)],
      formula: '(O_{t+2} − O_{t+1})/ATR_m',
      range: 'any',
      inputs: 'OHLC',
      standing: 'V',
      first: ['m', ([m]) => m],
      ahead: ['2', () => 2],
      startsAt: () => 'next open',
      compute: (market, [m]) => perAtr(market, lead(market.open, 2), lead(market.open, 1), m),
    },
    {
      name: 'CLOSE ATR RETURN',
      parameters: [whole('m', 0)],
      formula: '(C_{t+1} − C_t)/ATR_m',
      range: 'any',
      inputs: 'HLC',
      standing: 'M',
      first: ['m', ([m]) => m],
      ahead: ['1', () => 1],
      compute: (market, [m]) => perAtr(market, lead(market.close, 1), market.close, m),
    },
    {
      name: 'OC ATR RETURN',
      parameters: [whole('m', 0)],
      formula: '(C_{t+1} − O_{t+1})/ATR_m',
      range: 'any',
      inputs: 'OHLC',
      standing: 'M',
      first: ['m', ([m]) => m],
      ahead: ['1', () => 1],
      startsAt: () => 'next open',
      compute: (market, [m]) => perAtr(market, lead(market.close, 1), lead(market.open, 1), m),
    },
    {
      name: 'SUBSEQUENT DAY ATR RETURN',
      parameters: [whole('k'), whole('m', 0)],
      formula: '(O_{t+1+k} − O_{t+1})/ATR_m',
      range: 'any',
      inputs: 'OHLC',
      standing: 'M',
      first: ['m', ([, m]) => m],
      ahead: ['k+1', ([k]) => k + 1],
      startsAt: () => 'next open',
      compute: (market, [k, m]) => perAtr(market, lead(market.open, k + 1), lead(market.open, 1), m),
    },
    {
      name: 'NEXT MONTH ATR RETURN',
      parameters: [whole('m', 0)],
      formula:
        '(O_b − O_a)/ATR_m; a is the first bar in a later calendar month than t, b the first in a later month than a',
      range: 'any',
      inputs: 'OHLC',
      standing: 'M',
      first: ['m', ([m]) => m],
      ahead: ['b−t', () => Infinity],
      startsAt: () => 'next open',
      reach: ({ time }) => {
        const starts = nextMonthStarts(time);
        return valuesAt(starts, starts);
      },
      compute: (market, [m]) => {
        const starts = nextMonthStarts(market.time);
        const entry = valuesAt(market.open, starts);
        return perAtr(market, valuesAt(entry, starts), entry, m);
      },
    },
    {
      name: 'INTRADAY RETURN',
      parameters: [whole('k')],
      formula: 'ln(O_{t+1+k}/O_{t+1}); missing unless bars t and t+1+k share a date, hence always on daily bars',
      range: 'any',
      inputs: 'O',
      standing: 'M',
      first: ['0', () => 0],
      ahead: ['k+1', ([k]) => k + 1],
      startsAt: () => 'next open',
      compute: (market, [k]) => intradayReturn(market, k),
    },
    {
      name: 'HIT OR MISS',
      parameters: [
        real('up', 0, 1e9, 'min'),
        real('down', 0, 1e9, 'min'),
        whole('k'),
        { ...whole('m', 0), default: 0 },
      ],
      formula:
        'g_j = (O_{t+1+j} − O_{t+1})/ATR_m. Take g_j at the least j in 1 … k with g_j ≥ up or g_j ≤ −down; g_k if there is none. Only opens are tested and nothing is clipped',
      range: 'any',
      inputs: 'OHLC',
      standing: 'M',
      first: ['m', ([, , , m]) => m],
      ahead: ['k+1', ([, , k]) => k + 1],
      startsAt: () => 'next open',
      cost: ([, , k]) => 2 * k,
      compute: hitOrMiss,
    },
    {
      name: 'FUTURE SLOPE',
      parameters: [whole('k', 2), whole('m', 0)],
      formula: '(least-squares slope per bar of C_{t+1} … C_{t+k})/ATR_m',
      range: 'any',
      inputs: 'HLC',
      standing: 'C',
      first: ['m', ([, m]) => m],
      ahead: ['k', ([k]) => k],
      startsAt: () => 'next close',
      compute: (market, [k, m]) => futureSlope(market, k, m),
    },
    {
      name: 'RSQ FUTURE SLOPE',
      parameters: [whole('k', 2), whole('m', 0)],
      formula: 'FUTURE SLOPE times the R² of its line',
      range: 'any',
      inputs: 'HLC',
      standing: 'C',
      first: ['m', ([, m]) => m],
      ahead: ['k', ([k]) => k],
      startsAt: () => 'next close',
      compute: (market, [k, m]) =>
        zip(futureSlope(market, k, m), lead(rSquared(market.close, k), k), (perBar, fit) => perBar * fit),
    },
    {
      name: 'CURVATURE INDEX',
      parameters: [whole('a', 0), whole('s0'), whole('inc', 0), whole('count', 1, 1000), whole('w', 2)],
      formula: 'mean over s = s0 + i·inc, i < count, of (c_{t+a−s} − 2·c_{t+a} + c_{t+a+s})/(√(2s)·SD_w(r))',
      range: 'any',
      inputs: 'C',
      standing: 'C',
      first: ['max(w, max s − a)', (parameters) => Math.max(parameters[4], widestSpan(parameters) - parameters[0])],
      ahead: ['a + max s', (parameters) => parameters[0] + widestSpan(parameters)],
      startsAt: (parameters) => (parameters[0] > widestSpan(parameters) ? 'next close' : 'close'),
      cost: ([, , , count]) => 6 * count,
      compute: curvature,
    },
  ],
};
