import type { Market } from '../market.ts';
import { covariance, mean, variance } from '../maths/moments.ts';
import { projection } from '../maths/regression.ts';
import { absolute, map, missing, NEGLIGIBLE, quotient, spreadOrZero, type Series } from '../maths/series.ts';
import type { Selection } from './family.ts';

/** A predictor, with its moments over the window that ends at each bar. */
interface Candidate {
  name: string;
  x: Series;
  centre: Series;
  spread: Series;
  withIndex: Series;
}

/** At each bar, the best model so far. `error` and `rSquared` are of the window before it; `error` is SSE/n. */
interface Best {
  error: Series;
  rSquared: Series;
  forecast: Series;
  set: Int32Array;
}

function candidatesOf(market: Market, y: Series, n: number, kinds: number, lengths: number[]): Candidate[] {
  const makers: [string, (length: number) => Series][] = [
    ['linear', (length) => projection(market.logClose, length, 1)],
    ['quadratic', (length) => projection(market.logClose, length, 2)],
    ['volatility', (length) => mean(absolute(market.returns), length - 1)],
  ];
  return lengths.flatMap((length) =>
    makers.slice(0, kinds).map(([kind, make]) => {
      const x = make(length);
      return {
        name: `${kind} ${length}`,
        x,
        centre: mean(x, n),
        spread: variance(x, n),
        withIndex: covariance(x, y, n),
      };
    }),
  );
}

function chooseModels(y: Series, n: number, first: number, sets: Candidate[][]): Best {
  const centre = mean(y, n);
  const total = variance(y, n);
  const best: Best = {
    error: missing(y.length),
    rSquared: missing(y.length),
    forecast: missing(y.length),
    set: new Int32Array(y.length).fill(-1),
  };
  for (const [number, set] of sets.entries()) {
    const one = set[0];
    const other = set.at(1);
    const between = other && covariance(one.x, other.x, n);
    for (let t = first; t < y.length; t++) {
      const before = t - 1;
      if (one.spread[before] === 0) continue;
      const gradient = one.withIndex[before] / one.spread[before];
      const step = one.x[t] - one.centre[before];
      let explained = gradient * one.withIndex[before];
      let forecast = centre[before] + gradient * step;
      if (other && between) {
        // The second predictor adds only the part of it that the first does not explain.
        const overlap = between[before] / one.spread[before];
        const ownSpread = other.spread[before] - overlap * between[before];
        if (ownSpread <= NEGLIGIBLE * other.spread[before]) continue;
        const ownWithIndex = other.withIndex[before] - overlap * one.withIndex[before];
        explained += ownWithIndex ** 2 / ownSpread;
        forecast += (ownWithIndex / ownSpread) * (other.x[t] - other.centre[before] - overlap * step);
      }
      const error = spreadOrZero(total[before] - explained, total[before]);
      if (error >= best.error[t] - NEGLIGIBLE * total[before]) continue;
      best.error[t] = error;
      best.rSquared[t] = quotient(total[before] - error, total[before]);
      best.forecast[t] = forecast;
      best.set[t] = number;
    }
  }
  return best;
}

function summarize(best: Best, candidates: Candidate[], sets: Candidate[][]): Selection {
  const picks = new Map(candidates.map((candidate) => [candidate, 0]));
  let bars = 0;
  let rSquared = 0;
  for (const [t, number] of best.set.entries()) {
    if (number < 0) continue;
    bars++;
    rSquared += best.rSquared[t];
    for (const candidate of sets[number]) picks.set(candidate, (picks.get(candidate) ?? 0) + 1);
  }
  return {
    meanRSquared: rSquared / bars,
    candidates: [...picks].map(([{ name }, count]) => ({ name, percent: (100 * count) / (bars * sets[0].length) })),
  };
}

export const firstPurified = ([, n, , , , ...lengths]: number[]): number => n + Math.max(...lengths) - 1;

export function purifiedIndex(
  market: Market,
  index: Market,
  parameters: number[],
  report: (selection: Selection) => void,
): Series {
  const [mode, n, k, kinds, , ...lengths] = parameters;
  const y = index.close;
  const candidates = candidatesOf(market, y, n, kinds, lengths);
  const sets = candidates.flatMap((one, i) =>
    k === 1 ? [[one]] : candidates.slice(i + 1).map((other) => [one, other]),
  );
  const best = chooseModels(y, n, firstPurified(parameters), sets);
  if (best.set.some((number) => number >= 0)) report(summarize(best, candidates, sets));
  return map(best.forecast, (forecast, t) => {
    const gap = y[t] - (mode % 2 === 1 ? best.rSquared[t] : 1) * forecast;
    return mode < 2 ? (100 * gap) / y[t] : quotient(gap, Math.sqrt((n * best.error[t]) / (n - k - 1)));
  });
}
