// MAHALANOBIS and ABSRATIO: one value for all markets, from the times at which every one has a value.
import type { Absorption, Joint } from '../language/definition.ts';
import { Cholesky } from '../maths/cholesky.ts';
import { eigenvalues } from '../maths/eigenvalues.ts';
import { mean, standardDeviation } from '../maths/moments.ts';
import { Scatter } from '../maths/scatter.ts';
import { divide, generate, missing, subtract, type Series } from '../maths/series.ts';
import { eachTime } from '../timeline.ts';
import { REMOVED } from './clean.ts';
import { onTimes } from './family-values.ts';

/** `valueAt` each row that ends a run of `length` rows with nothing removed. */
function overCleanRuns(rows: Float64Array[], length: number, valueAt: (t: number) => number): Series {
  let run = 0;
  return generate(rows.length, (t) => {
    run = rows[t].includes(REMOVED) ? 0 : run + 1;
    return run >= length ? valueAt(t) : NaN;
  });
}

function mahalanobis(rows: Float64Array[], size: number, n: number): Series {
  const scatter = new Scatter(rows, size, n);
  const factor = new Cholesky(scatter);
  return overCleanRuns(rows, n + 1, (t) => {
    scatter.endAt(t - 1);
    return factor.follow() ? Math.sqrt(n * factor.squaredDistance(rows[t])) : NaN;
  });
}

function absorptionRatio(rows: Float64Array[], size: number, { n, fraction, short, long }: Absorption): Series {
  const scatter = new Scatter(rows, size, n);
  const work = new Float64Array(size * size);
  const kept = Math.max(1, Math.floor(fraction * size + 0.5 + 1e-9));
  const ratio = overCleanRuns(rows, n, (t) => {
    scatter.endAt(t);
    let trace = 0;
    for (let i = 0; i < size; i++) trace += scatter.squares(i);
    if (trace === 0) return NaN;
    if (kept === size) return 1;
    for (let i = 0; i < work.length; i++) work[i] = scatter.matrix[i] / trace;
    const share = eigenvalues(work, size)
      .subarray(size - kept)
      .reduce((total, value) => total + value);
    return Math.max(kept / size, Math.min(1, share));
  });
  return long === 0 ? ratio : divide(subtract(mean(ratio, short), mean(ratio, long)), standardDeviation(ratio, long));
}

/** The times at which every market has a value, and the markets' values at each. */
export function commonRows(times: Series[], values: Series[]): { common: number[]; rows: Float64Array[] } {
  const common: number[] = [];
  const rows: Float64Array[] = [];
  for (const bars of eachTime(times)) {
    if (bars.some((bar, market) => bar < 0 || Number.isNaN(values[market][bar]))) continue;
    common.push(times[0][bars[0]]);
    rows.push(generate(bars.length, (market) => values[market][bars[market]]));
  }
  return { common, rows };
}

/** The common times that its first value takes. */
export const timesNeededBy = (joint: Joint): number =>
  joint.kind === 'ABSRATIO' ? joint.n + Math.max(0, joint.long - 1) : joint.n + 1;

/** `times` and `values` hold one series for each market. */
export function jointValues(joint: Joint, times: Series[], values: Series[]): Series[] {
  if (values.length < 2) return times.map(({ length }) => missing(length));
  const { common, rows } = commonRows(times, values);
  const result =
    joint.kind === 'ABSRATIO' ? absorptionRatio(rows, values.length, joint) : mahalanobis(rows, values.length, joint.n);
  const commonTimes = Float64Array.from(common);
  return times.map((time) => onTimes(time, commonTimes, result));
}

/** Estimated steps for each common time. */
export const jointCost = ({ kind }: Joint, markets: number): number =>
  kind === 'ABSRATIO' ? 0.35 * markets ** 3 + 40 * markets ** 2 : 0.005 * markets ** 3 + 6 * markets ** 2;
