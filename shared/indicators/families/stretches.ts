// Prices here are multiplied by the direction, 1 for bull and −1 for bear, which makes every bear rule a bull rule.
import type { Direction } from '../maths/extremes.ts';
import { missing, scale, type Series } from '../maths/series.ts';
import { real, whole, type Family, type Topic } from './family.ts';

interface Stretch {
  start: number;
  end: number;
}

/** The price that lies `percent` of its own size above this one. */
const raised = (price: number, percent: number): number => price * (1 + (Math.sign(price) * percent) / 100);

function findStretches(price: Series, g: number, dd: number, k: number): Stretch[] {
  const stretches: Stretch[] = [];
  for (let start = 0, end = 0; start < price.length; start = ++end) {
    for (let t = start + 1; t < price.length && price[t] > price[start] && price[t] >= raised(price[end], -dd); t++) {
      if (price[t] > price[end]) end = t;
    }
    if (100 * Math.abs(price[end] / price[start] - 1) >= g && end - start + 1 >= k) stretches.push({ start, end });
  }
  return stretches;
}

/** Marks each bar that has a floor, and the bars after it (or before, for `step` −1) until a price is under it. */
function markRuns(labels: Series, price: Series, floors: Series, step: Direction): Series {
  let floor = Infinity;
  for (let t = step === 1 ? 0 : price.length - 1; t >= 0 && t < price.length; t += step) {
    if (floors[t] < floor) floor = floors[t];
    if (price[t] >= floor) labels[t] = 1;
    else floor = Infinity;
  }
  return labels;
}

function within(close: Series, direction: Direction, [g, dd, k]: number[]): Series {
  const labels = new Float64Array(close.length);
  for (const { start, end } of findStretches(scale(close, direction), g, dd, k)) labels.fill(1, start, end + 1);
  return labels;
}

function before(close: Series, direction: Direction, [g, dd, k, n]: number[]): Series {
  const inside = within(close, direction, [g, dd, k]);
  const labels = new Float64Array(close.length);
  for (let t = close.length - 1, next = Infinity; t >= 0; t--) {
    if (inside[t] === 1) next = t;
    else labels[t] = Number(next - t <= n);
  }
  return labels;
}

function ending(close: Series, direction: Direction, [g, dd, q, k]: number[]): Series {
  const price = scale(close, direction);
  const labels = new Float64Array(close.length);
  const floors = missing(close.length);
  for (const { start, end } of findStretches(price, g, dd, k)) {
    floors[end] = raised(price[end], -q);
    labels.fill(1, start + price.subarray(start).findIndex((value) => value >= floors[end]), end);
  }
  return markRuns(labels, price, floors, 1);
}

function starting(close: Series, direction: Direction, [g, dd, q, k]: number[]): Series {
  const price = scale(close, direction);
  // Turned over once more, a ceiling becomes a floor.
  const turned = scale(price, -1);
  const floors = missing(close.length);
  for (const { start } of findStretches(price, g, dd, k)) floors[start] = -raised(price[start], q);
  return markRuns(markRuns(new Float64Array(close.length), turned, floors, 1), turned, floors, -1);
}

const GAIN = real('g', 0, 1e9, 'min');
const DRAWDOWN = real('dd', 0, 100, 'max');
const MARGIN = real('q', 0, 100, 'max');

const LABEL: Pick<Family, 'range' | 'inputs' | 'standing' | 'first' | 'ahead' | 'memory'> = {
  range: '0, 1',
  inputs: 'C',
  standing: 'M',
  first: ['0', () => 0],
  ahead: ['all', () => Infinity],
  memory: 'path',
};

export const stretches: Topic = {
  title: 'Bull and bear labels',
  notes: `*Real* percentages: g > 0, 0 ≤ dd < 100, 0 ≤ q < 100. Bars a < b form a **bull stretch** when all of these hold:

- C_a is below every other close in a … b, and C_b is above every other;
- 100·(C_b/C_a − 1) ≥ g, and b − a + 1 ≥ k;
- no close in it is under (1 − dd/100) × the highest close since a.

A **bear stretch** mirrors this: C_a highest, C_b lowest, 100·(1 − C_b/C_a) ≥ g, no close over (1 + dd/100) × the lowest since a.
Only stretches not contained in a longer one count; those of one kind never overlap. To find them: from a, advance while the close
stays above C_a and within the dd rule; let b be the earliest highest close met (a itself if none); test a … b; go on from b + 1.

The labels depend on the entire history, so recent ones can change as bars are added. Every bar gets 0 or 1.`,
  targets: true,
  families: [
    {
      name: 'BULL',
      parameters: [GAIN, DRAWDOWN, whole('k')],
      formula: '1 on bars a … b of each bull stretch',
      ...LABEL,
      barsIndexModifiers: true,
      compute: ({ close }, parameters) => within(close, 1, parameters),
    },
    {
      name: 'BEAR',
      parameters: [GAIN, DRAWDOWN, whole('k')],
      formula: '1 on bars a … b of each bear stretch',
      ...LABEL,
      barsIndexModifiers: true,
      compute: ({ close }, parameters) => within(close, -1, parameters),
    },
    {
      name: 'PRE BULL',
      parameters: [GAIN, DRAWDOWN, whole('k'), whole('n')],
      formula: '1 where BULL is 0 at t and 1 somewhere in t+1 … t+n (as far as the data goes)',
      ...LABEL,
      barsIndexModifiers: true,
      compute: ({ close }, parameters) => before(close, 1, parameters),
    },
    {
      name: 'PRE BEAR',
      parameters: [GAIN, DRAWDOWN, whole('k'), whole('n')],
      formula: '1 where BEAR is 0 at t and 1 somewhere in t+1 … t+n (as far as the data goes)',
      ...LABEL,
      barsIndexModifiers: true,
      compute: ({ close }, parameters) => before(close, -1, parameters),
    },
    {
      name: 'ENDING BULL',
      parameters: [GAIN, DRAWDOWN, MARGIN, whole('k')],
      formula:
        'θ = C_b·(1 − q/100): 1 from the earliest bar in a … b with C ≥ θ up to b, and onward until a close is < θ',
      ...LABEL,
      compute: ({ close }, parameters) => ending(close, 1, parameters),
    },
    {
      name: 'ENDING BEAR',
      parameters: [GAIN, DRAWDOWN, MARGIN, whole('k')],
      formula:
        'θ = C_b·(1 + q/100): 1 from the earliest bar in a … b with C ≤ θ up to b, and onward until a close is > θ',
      ...LABEL,
      compute: ({ close }, parameters) => ending(close, -1, parameters),
    },
    {
      name: 'STARTING BULL',
      parameters: [GAIN, DRAWDOWN, MARGIN, whole('k')],
      formula: '1 on the unbroken run around a, in both directions, with C ≤ C_a·(1 + q/100)',
      ...LABEL,
      barsIndexModifiers: true,
      compute: ({ close }, parameters) => starting(close, 1, parameters),
    },
    {
      name: 'STARTING BEAR',
      parameters: [GAIN, DRAWDOWN, MARGIN, whole('k')],
      formula: '1 on the unbroken run around a, in both directions, with C ≥ C_a·(1 − q/100)',
      ...LABEL,
      barsIndexModifiers: true,
      compute: ({ close }, parameters) => starting(close, -1, parameters),
    },
  ],
};
