import type { Market } from '../market.ts';
import { fillBlock, FollowThrough, LEAST_WIDTH } from '../maths/follow-through.ts';
import { map, missing, type Series } from '../maths/series.ts';
import { whole, type Family, type Stated, type Topic } from './family.ts';

/** ψ */
const compress = (x: number): number => (x <= 1 ? x : 1 + Math.log(x));
/** ρ */
const channelRatio = (first: FollowThrough, second: FollowThrough): number =>
  compress(first.width / (second.width + LEAST_WIDTH));

/** Calls `visit` at each bar from b − 1 on, with the filters brought up to that bar. */
function sweep(
  close: Series,
  b: number,
  h: number,
  periods: number[],
  visit: (filters: FollowThrough[], t: number) => void,
): void {
  const y = map(close, Math.log10);
  const block = new Float64Array(b + h);
  const filters = periods.map((period) => new FollowThrough(b, h, period));
  for (let t = b - 1; t < y.length; t++) {
    fillBlock(block, y, t, h);
    for (const filter of filters) filter.advance(block);
    visit(filters, t);
  }
}

function atPeriods(close: Series, [b, h, ...periods]: number[], read: (filters: FollowThrough[]) => number): Series {
  const out = missing(close.length);
  sweep(close, b, h, periods, (filters, t) => (out[t] = read(filters)));
  return out;
}

/** What each family over a range of periods takes from one bar. */
function readPeaks(filters: FollowThrough[]): Record<Reading, number> {
  const lo = filters[0];
  const hi = filters[filters.length - 1];
  // The sort is stable, so the shorter period wins a tie.
  const [top, second] = filters
    .filter((it, i) => it === lo || it === hi || it.ratio >= Math.max(filters[i - 1].ratio, filters[i + 1].ratio))
    .sort((one, other) => other.ratio - one.ratio);
  const [minor, major] = top.period < second.period ? [top, second] : [second, top];
  return {
    minorLowpass: minor.lowpass,
    majorLowpass: major.lowpass,
    largestFti: compress(top.ratio),
    minorFti: compress(minor.ratio),
    majorFti: compress(major.ratio),
    largestPeriod: top.period,
    minorPeriod: minor.period,
    majorPeriod: major.period,
    minorBestRatio: channelRatio(top === hi ? second : top, hi),
    majorBestRatio: channelRatio(lo, top === lo ? second : top),
    bothBestRatio: channelRatio(minor, major),
  };
}

const READINGS = [
  'minorLowpass',
  'majorLowpass',
  'largestFti',
  'minorFti',
  'majorFti',
  'largestPeriod',
  'minorPeriod',
  'majorPeriod',
  'minorBestRatio',
  'majorBestRatio',
  'bothBestRatio',
] as const;
type Reading = (typeof READINGS)[number];

/** One sweep over a range of periods serves every family that has the same parameters. */
const surveys = new WeakMap<Market, Map<string, Series[]>>();

function survey(market: Market, parameters: number[], reading: Reading): Series {
  const known = surveys.get(market) ?? new Map<string, Series[]>();
  let series = known.get(parameters.join());
  if (!series) {
    const [b, h, lo, hi] = parameters;
    const periods = Array.from({ length: hi - lo + 1 }, (_, i) => lo + i);
    const outs = READINGS.map(() => missing(market.length));
    sweep(market.close, b, h, periods, (filters, t) => {
      const readings = readPeaks(filters);
      READINGS.forEach((name, i) => (outs[i][t] = readings[name]));
    });
    surveys.set(market, known.set(parameters.join(), (series = outs)));
  }
  return series[READINGS.indexOf(reading)].slice();
}

const BLOCK = [whole('b', 3, 2000), whole('h', 1, 500)];
const BLOCK_FITS: Stated<boolean> = ['b − h ≥ 2', ([b, h]) => b - h >= 2];
const costOfPeriod = ([b, h]: number[]): number => h * h + 10 * b;

type Shared = Pick<Family, 'parameters' | 'rules' | 'cost' | 'sharesWork'>;

const ONE_PERIOD: Shared = {
  parameters: [...BLOCK, whole('P', 2, 1000)],
  rules: [BLOCK_FITS, ['P ≤ 2h', ([, h, P]) => P <= 2 * h]],
  cost: costOfPeriod,
};

const TWO_PERIODS: Shared = {
  parameters: [...BLOCK, whole('lo', 2, 999), whole('hi', 3, 1000)],
  rules: [BLOCK_FITS, ['lo < hi ≤ 2h', ([, h, lo, hi]) => lo < hi && hi <= 2 * h]],
  cost: (parameters) => 2 * costOfPeriod(parameters),
};

const PERIOD_RANGE: Shared = {
  ...TWO_PERIODS,
  cost: ([b, h, lo, hi]) => (hi - lo + 1) * costOfPeriod([b, h]),
  sharesWork: true,
};

export const followThrough: Topic = {
  title: 'Follow-through index (FTI)',
  notes: `Parameters: block b, half-length h, and either a period P or a range lo, hi. Limits: b − h ≥ 2; 2 ≤ P ≤ 2h; 2 ≤ lo < hi ≤ 2h.
For one period P at bar t:

1. y_0 … y_{b−1} is the window b of **log₁₀** C. Append h more points from the least-squares line through its last h+1 points.
2. Taps: k_0 = 2/P. For i = 1 … h, with φ = πi/h,
   k_i = k_{−i} = sin(2πi/P)/(πi)·(0.35577019 + 0.4873966·cos φ + 0.14422994·cos 2φ + 0.0126033·cos 3φ).
   Halve k_h and k_{−h}, then scale all 2h+1 taps to sum to 1.
3. f_j = Σ_i k_i·y_{j+i} for j = h … b−1; these are K = b − h points. **LP(P)** = f_{b−1}.
4. **Wd(P)** is the ⌊0.95·(K+1)⌋-th smallest of the K values abs(f_j − y_j), counting from 1.
5. Look at the steps f_j − f_{j−1} for j = h+1 … b−2 (the last step is left out), passing over zero steps. Where a step's sign is opposite to
   that of the nonzero step before it, j−1 is a turn. The *legs* are the absolute changes of f between successive members of
   (h, the turns, b−1). If no nonzero step was seen there are no legs.
6. **X(P)** = (mean of the legs longer than 0.2 × the longest)/(Wd(P) + 1e-5); 0 if there are no such legs.

ψ(x) = x for x ≤ 1 and 1 + ln x above. ρ(P₁,P₂) = ψ(Wd(P₁)/(Wd(P₂) + 1e-5)).
Over the whole periods lo … hi, the *peaks* are lo, hi and each P between with X(P) ≥ both X(P−1) and X(P+1). Rank peaks by X,
highest first, the shorter period winning ties. P* is the first. Of the first two, the shorter is P_min and the longer P_maj.`,
  families: [
    {
      name: 'FTI LOWPASS',
      ...ONE_PERIOD,
      formula: 'LP(P)',
      range: 'log₁₀ price',
      inputs: 'C',
      standing: 'B',
      first: ['b−1', ([b]) => b - 1],
      compute: ({ close }, parameters) => atPeriods(close, parameters, ([filter]) => filter.lowpass),
    },
    {
      name: 'FTI MINOR LOWPASS',
      ...PERIOD_RANGE,
      formula: 'LP(P_min)',
      range: 'log₁₀ price',
      inputs: 'C',
      standing: 'B',
      first: ['b−1', ([b]) => b - 1],
      compute: (market, parameters) => survey(market, parameters, 'minorLowpass'),
    },
    {
      name: 'FTI MAJOR LOWPASS',
      ...PERIOD_RANGE,
      formula: 'LP(P_maj)',
      range: 'log₁₀ price',
      inputs: 'C',
      standing: 'B',
      first: ['b−1', ([b]) => b - 1],
      compute: (market, parameters) => survey(market, parameters, 'majorLowpass'),
    },
    {
      name: 'FTI FTI',
      ...ONE_PERIOD,
      formula: 'ψ(X(P))',
      range: '≥ 0',
      inputs: 'C',
      standing: 'V',
      first: ['b−1', ([b]) => b - 1],
      compute: ({ close }, parameters) => atPeriods(close, parameters, ([filter]) => compress(filter.ratio)),
    },
    {
      name: 'FTI LARGEST FTI',
      ...PERIOD_RANGE,
      formula: 'ψ(X(P*))',
      range: '≥ 0',
      inputs: 'C',
      standing: 'B',
      first: ['b−1', ([b]) => b - 1],
      compute: (market, parameters) => survey(market, parameters, 'largestFti'),
    },
    {
      name: 'FTI MINOR FTI',
      ...PERIOD_RANGE,
      formula: 'ψ(X(P_min))',
      range: '≥ 0',
      inputs: 'C',
      standing: 'B',
      first: ['b−1', ([b]) => b - 1],
      compute: (market, parameters) => survey(market, parameters, 'minorFti'),
    },
    {
      name: 'FTI MAJOR FTI',
      ...PERIOD_RANGE,
      formula: 'ψ(X(P_maj))',
      range: '≥ 0',
      inputs: 'C',
      standing: 'B',
      first: ['b−1', ([b]) => b - 1],
      compute: (market, parameters) => survey(market, parameters, 'majorFti'),
    },
    {
      name: 'FTI LARGEST PERIOD',
      ...PERIOD_RANGE,
      formula: 'P*',
      range: 'lo…hi',
      inputs: 'C',
      standing: 'B',
      first: ['b−1', ([b]) => b - 1],
      compute: (market, parameters) => survey(market, parameters, 'largestPeriod'),
    },
    {
      name: 'FTI MINOR PERIOD',
      ...PERIOD_RANGE,
      formula: 'P_min',
      range: 'lo…hi',
      inputs: 'C',
      standing: 'B',
      first: ['b−1', ([b]) => b - 1],
      compute: (market, parameters) => survey(market, parameters, 'minorPeriod'),
    },
    {
      name: 'FTI MAJOR PERIOD',
      ...PERIOD_RANGE,
      formula: 'P_maj',
      range: 'lo…hi',
      inputs: 'C',
      standing: 'B',
      first: ['b−1', ([b]) => b - 1],
      compute: (market, parameters) => survey(market, parameters, 'majorPeriod'),
    },
    {
      name: 'FTI CRAT',
      ...TWO_PERIODS,
      formula: 'ρ(lo, hi)',
      range: '≥ 0',
      inputs: 'C',
      standing: 'B',
      first: ['b−1', ([b]) => b - 1],
      compute: ({ close }, parameters) => atPeriods(close, parameters, ([lo, hi]) => channelRatio(lo, hi)),
    },
    {
      name: 'FTI MINOR BEST CRAT',
      ...PERIOD_RANGE,
      formula: 'ρ(top peak other than hi, hi)',
      range: '≥ 0',
      inputs: 'C',
      standing: 'B',
      first: ['b−1', ([b]) => b - 1],
      compute: (market, parameters) => survey(market, parameters, 'minorBestRatio'),
    },
    {
      name: 'FTI MAJOR BEST CRAT',
      ...PERIOD_RANGE,
      formula: 'ρ(lo, top peak other than lo)',
      range: '≥ 0',
      inputs: 'C',
      standing: 'B',
      first: ['b−1', ([b]) => b - 1],
      compute: (market, parameters) => survey(market, parameters, 'majorBestRatio'),
    },
    {
      name: 'FTI BOTH BEST CRAT',
      ...PERIOD_RANGE,
      formula: 'ρ(P_min, P_maj)',
      range: '≥ 0',
      inputs: 'C',
      standing: 'B',
      first: ['b−1', ([b]) => b - 1],
      compute: (market, parameters) => survey(market, parameters, 'bothBestRatio'),
    },
  ],
};
