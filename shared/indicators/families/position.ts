import type { Market } from '../market.ts';
import { ageOfExtreme, extreme, runUnpassed, type Direction } from '../maths/extremes.ts';
import { mean } from '../maths/moments.ts';
import { absolute, delta, divide, lag, map, NEGLIGIBLE, scale, subtract, zip, type Series } from '../maths/series.ts';
import { whole, type Stated, type Topic } from './family.ts';

const runScore = (x: Series, n: number, direction: Direction): Series =>
  map(runUnpassed(x, direction), (run) => (100 * Math.min(run, n)) / n - 50);

const aroon = (x: Series, n: number, direction: Direction): Series =>
  map(ageOfExtreme(x, n + 1, direction), (age) => (100 * (n - age)) / n);

/** 1 where `x` passes every one of the n − 1 bars before. */
export const newExtreme = (x: Series, n: number, direction: Direction): Series =>
  zip(x, lag(extreme(x, n - 1, direction), 1), (value, record) => Number(direction * value > direction * record));

function offExtreme(market: Market, n: number, m: number, direction: Direction): Series {
  const record = extreme(market.close, n, direction);
  return divide(absolute(subtract(record, market.close)), m === 0 ? scale(record, 0.01) : market.atr(m));
}

const sideOfAverage = (close: Series, n: number): Series =>
  zip(close, lag(mean(close, n), 1), (price, average) =>
    Math.abs(price - average) < NEGLIGIBLE * average ? 0 : Math.sign(price - average),
  );

const positive = (x: Series): Series => map(x, (value) => Number(value > 0));

/** How many bars in a row `x` has not moved against `direction`. */
function persistence(x: Series, direction: Direction): Series {
  let run = 0;
  return map(delta(x, 1), (move) => (run = direction * move >= 0 ? run + 1 : 0));
}

const ATR_OR_NONE: Stated<boolean> = ['m ≠ 1', ([, m]) => m !== 1];

export const position: Topic = {
  title: 'Extremes and position',
  notes: `run(test, n) is the number of successive j = 1, 2, … n that pass the test before one fails.
age(x) is how many bars ago x reached its greatest value within the window n+1; the latest bar wins a tie.`,
  families: [
    {
      name: 'N DAY HIGH',
      parameters: [whole('n')],
      formula: '100·run(H[j] ≤ H, n)/n − 50',
      range: '±50',
      inputs: 'H',
      standing: 'M',
      first: ['n', ([n]) => n],
      compute: ({ high }, [n]) => runScore(high, n, 1),
    },
    {
      name: 'N DAY LOW',
      parameters: [whole('n')],
      formula: '100·run(L[j] ≥ L, n)/n − 50',
      range: '±50',
      inputs: 'L',
      standing: 'M',
      first: ['n', ([n]) => n],
      compute: ({ low }, [n]) => runScore(low, n, -1),
    },
    {
      name: 'N DAY NARROWER',
      parameters: [whole('n')],
      formula: '100·run(TR[j] ≥ TR, n)/n − 50',
      range: '±50',
      inputs: 'HLC',
      standing: 'M',
      first: ['n+1', ([n]) => n + 1],
      compute: ({ trueRange }, [n]) => runScore(trueRange, n, -1),
    },
    {
      name: 'N DAY WIDER',
      parameters: [whole('n')],
      formula: '100·run(TR[j] ≤ TR, n)/n − 50',
      range: '±50',
      inputs: 'HLC',
      standing: 'M',
      first: ['n+1', ([n]) => n + 1],
      compute: ({ trueRange }, [n]) => runScore(trueRange, n, 1),
    },
    {
      name: 'AROON UP',
      parameters: [whole('n')],
      formula: '100·(1 − age(H)/n)',
      range: '0…100',
      inputs: 'H',
      standing: 'M',
      first: ['n', ([n]) => n],
      compute: ({ high }, [n]) => aroon(high, n, 1),
    },
    {
      name: 'AROON DOWN',
      parameters: [whole('n')],
      formula: '100·(1 − age(−L)/n)',
      range: '0…100',
      inputs: 'L',
      standing: 'M',
      first: ['n', ([n]) => n],
      compute: ({ low }, [n]) => aroon(low, n, -1),
    },
    {
      name: 'AROON DIFF',
      parameters: [whole('n')],
      formula: '100·(age(−L) − age(H))/n',
      range: '±100',
      inputs: 'HL',
      standing: 'M',
      first: ['n', ([n]) => n],
      compute: ({ high, low }, [n]) =>
        zip(
          ageOfExtreme(low, n + 1, -1),
          ageOfExtreme(high, n + 1, 1),
          (ofLow, ofHigh) => (100 * (ofLow - ofHigh)) / n,
        ),
    },
    {
      name: 'NEW HIGH',
      parameters: [whole('n', 2)],
      formula: 'NH = 1{H > (max_{n−1} H)[1]}',
      range: '0, 1',
      inputs: 'H',
      standing: 'M',
      first: ['n−1', ([n]) => n - 1],
      compute: ({ high }, [n]) => newExtreme(high, n, 1),
    },
    {
      name: 'NEW LOW',
      parameters: [whole('n', 2)],
      formula: 'NL = 1{L < (min_{n−1} L)[1]}',
      range: '0, 1',
      inputs: 'L',
      standing: 'M',
      first: ['n−1', ([n]) => n - 1],
      compute: ({ low }, [n]) => newExtreme(low, n, -1),
    },
    {
      name: 'NEW EXTREME',
      parameters: [whole('n', 2)],
      formula: 'NH − NL',
      range: '−1, 0, 1',
      inputs: 'HL',
      standing: 'M',
      first: ['n−1', ([n]) => n - 1],
      compute: ({ high, low }, [n]) => subtract(newExtreme(high, n, 1), newExtreme(low, n, -1)),
    },
    {
      name: 'OFF HIGH',
      parameters: [whole('n', 2), whole('m', 0)],
      rules: [ATR_OR_NONE],
      formula: 'with x = max_n C: (x − C)/ATR_m, or 100·(x − C)/x if m = 0',
      range: '≥ 0',
      inputs: 'C (HLC if m > 0)',
      standing: 'M',
      first: ['max(n−1,m)', ([n, m]) => Math.max(n - 1, m)],
      compute: (market, [n, m]) => offExtreme(market, n, m, 1),
    },
    {
      name: 'ABOVE LOW',
      parameters: [whole('n', 2), whole('m', 0)],
      rules: [ATR_OR_NONE],
      formula: 'with x = min_n C: (C − x)/ATR_m, or 100·(C − x)/x if m = 0',
      range: '≥ 0',
      inputs: 'C (HLC if m > 0)',
      standing: 'M',
      first: ['max(n−1,m)', ([n, m]) => Math.max(n - 1, m)],
      compute: (market, [n, m]) => offExtreme(market, n, m, -1),
    },
    {
      name: 'ABOVE MA BI',
      parameters: [whole('n')],
      formula: '1{C > MA_n(C)[1]}',
      range: '0, 1',
      inputs: 'C',
      standing: 'M',
      first: ['n', ([n]) => n],
      compute: ({ close }, [n]) => positive(sideOfAverage(close, n)),
    },
    {
      name: 'ABOVE MA TRI',
      parameters: [whole('n')],
      formula: 'sign(C − MA_n(C)[1])',
      range: '−1, 0, 1',
      inputs: 'C',
      standing: 'M',
      first: ['n', ([n]) => n],
      compute: ({ close }, [n]) => sideOfAverage(close, n),
    },
    {
      name: 'ROC POSITIVE BI',
      parameters: [whole('n')],
      formula: '1{C > C[n]}',
      range: '0, 1',
      inputs: 'C',
      standing: 'M',
      first: ['n', ([n]) => n],
      compute: ({ close }, [n]) => positive(delta(close, n)),
    },
    {
      name: 'ROC POSITIVE TRI',
      parameters: [whole('n')],
      formula: 'sign(C − C[n])',
      range: '−1, 0, 1',
      inputs: 'C',
      standing: 'M',
      first: ['n', ([n]) => n],
      compute: ({ close }, [n]) => map(delta(close, n), Math.sign),
    },
    {
      name: 'DOWN PERSIST',
      parameters: [],
      formula: 'run(H[j] ≥ H[j−1], t)',
      range: '0, 1, 2, …',
      inputs: 'H',
      standing: 'M',
      first: ['1', () => 1],
      memory: 'path',
      compute: ({ high }) => persistence(high, -1),
    },
    {
      name: 'UP PERSIST',
      parameters: [],
      formula: 'run(L[j] ≤ L[j−1], t)',
      range: '0, 1, 2, …',
      inputs: 'L',
      standing: 'M',
      first: ['1', () => 1],
      memory: 'path',
      compute: ({ low }) => persistence(low, 1),
    },
  ],
};
