import type { Direction } from '../maths/extremes.ts';
import { missing, type Series } from '../maths/series.ts';
import { whole, type Family, type Topic } from './family.ts';
import { newExtreme } from './position.ts';

/** Support under new highs, for direction 1; resistance over new lows, for −1. */
function track(close: Series, n: number, direction: Direction): { levels: Series; breaks: Series } {
  const isNew = newExtreme(close, n, direction);
  const levels = missing(close.length);
  const breaks = missing(close.length);
  const beyond = (one: number, other: number): boolean => direction * one > direction * other;
  let runStart = close[0];
  let level = NaN;
  let count = NaN;
  let broken = false;
  for (let t = 1; t < close.length - 1; t++) {
    if (beyond(close[t - 1], close[t])) runStart = close[t];
    if (isNew[t] === 1) {
      level = runStart;
      count = 0;
      broken = false;
    } else if (beyond(level, close[t])) {
      if (!broken) count++;
      broken = !beyond(close[t + 1], close[t]);
      if (!broken) level = close[t];
    }
    levels[t] = level;
    breaks[t] = count;
  }
  return { levels, breaks };
}

const TRACKED: Pick<Family, 'ahead' | 'memory'> = { ahead: ['1', () => 1], memory: 'path' };

export const support: Topic = {
  title: 'Support and resistance',
  notes: `n ≥ 2. Keep a level s, a count q and a flag *broken*, all undefined until the first bar with NEWHI = 1. Then, bar by bar:

- When NEWHI = 1: move j back from t for as long as j > 0 and C_{j−1} ≤ C_j. Set s = C_j, q = 0, *broken* off.
- Otherwise, when C_t < s: first, if *broken* is off, add 1 to q and turn it on. Next, if C_{t+1} > C_t, set s = C_t and turn *broken* off.

The mirror image s′, q′ is started by NEWLO and has every price comparison reversed. The four **future** rows are missing at the
last bar, and are safe as predictors only after a delay of one bar.`,
  families: [
    {
      name: 'NEWHI',
      parameters: [whole('n', 2)],
      formula: '1{C > (max_{n−1} C)[1]}',
      range: '0, 1',
      inputs: 'C',
      standing: 'M',
      first: ['n−1', ([n]) => n - 1],
      compute: ({ close }, [n]) => newExtreme(close, n, 1),
    },
    {
      name: 'NEWLO',
      parameters: [whole('n', 2)],
      formula: '1{C < (min_{n−1} C)[1]}',
      range: '0, 1',
      inputs: 'C',
      standing: 'M',
      first: ['n−1', ([n]) => n - 1],
      compute: ({ close }, [n]) => newExtreme(close, n, -1),
    },
    {
      name: 'SUPPORT',
      parameters: [whole('n', 2)],
      formula: 's',
      range: 'price',
      inputs: 'C',
      standing: 'M',
      first: ['first NEWHI', ([n]) => n - 1],
      ...TRACKED,
      compute: ({ close }, [n]) => track(close, n, 1).levels,
    },
    {
      name: 'NEWLO COUNT',
      parameters: [whole('n', 2)],
      formula: 'q',
      range: '0, 1, 2, …',
      inputs: 'C',
      standing: 'C',
      first: ['first NEWHI', ([n]) => n - 1],
      ...TRACKED,
      compute: ({ close }, [n]) => track(close, n, 1).breaks,
    },
    {
      name: 'RESISTANCE',
      parameters: [whole('n', 2)],
      formula: 's′',
      range: 'price',
      inputs: 'C',
      standing: 'M',
      first: ['first NEWLO', ([n]) => n - 1],
      ...TRACKED,
      compute: ({ close }, [n]) => track(close, n, -1).levels,
    },
    {
      name: 'NEWHI COUNT',
      parameters: [whole('n', 2)],
      formula: 'q′',
      range: '0, 1, 2, …',
      inputs: 'C',
      standing: 'C',
      first: ['first NEWLO', ([n]) => n - 1],
      ...TRACKED,
      compute: ({ close }, [n]) => track(close, n, -1).breaks,
    },
  ],
};
