import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import {
  abs,
  anyMissing,
  basis,
  centred,
  DELTA,
  dot,
  lastOverRms,
  line,
  MA,
  max,
  over,
  remembered,
  sd,
  sqrt,
  squashing,
  windowOf,
  type Fn,
  type Reading,
  type notation,
} from './notation.ts';

const IC: Reading =
  ({ p, pI }, n) =>
  (t) => {
    const [own, other] = [windowOf(p, n, t), windowOf(pI, n, t)];
    return 50 * over(dot(centred(own), centred(other)) / n, sd(own) * sd(other));
  };

/** The model that PURIFIED INDEX keeps at each bar. `set` holds the positions of its candidates. */
export function purify(
  { c, r, CI }: ReturnType<typeof notation>,
  n: number,
  k: number,
  kinds: number,
  lengths: number[],
) {
  const candidates = lengths.flatMap((length) => {
    const polynomial = (degree: number): Fn =>
      remembered((t) => (sd(windowOf(c, length, t)) === 0 ? 0 : dot(basis(length)[degree], windowOf(c, length, t))));
    return [polynomial(1), polynomial(2), MA((t) => abs(r(t)), length - 1)].slice(0, kinds);
  });
  const positions = [...candidates.keys()];
  const sets =
    k === 1 ? positions.map((i) => [i]) : positions.flatMap((i) => positions.slice(i + 1).map((j) => [i, j]));
  return (t: number) => {
    if (anyMissing(...candidates.map((x) => x(t - n)))) return undefined;
    const y = windowOf(CI, n, t - 1);
    const models = sets.flatMap((set) => {
      const row = (bar: number) => [1, ...set.map((i) => candidates[i](bar))];
      const rows = windowOf((bar) => bar, n, t - 1).map(row);
      const solver = new SingularValueDecomposition(new Matrix(rows));
      if (solver.condition > 1e10) return [];
      const weights = solver.solve(Matrix.columnVector(y)).to1DArray();
      const errors = rows.map((values, i) => y[i] - dot(values, weights));
      const SSE = dot(errors, errors);
      return [{ set, SSE, fitted: dot(row(t), weights), R2: 1 - SSE / dot(centred(y), centred(y)) }];
    });
    return models.find(({ SSE }) => models.every((other) => SSE <= other.SSE * (1 + 1e-12)));
  };
}

/** Those that run over the bars which a market and index 1 have in common. */
export const RELATIONS: Record<string, Reading> = {
  'INDEX CORRELATION': IC,
  'DELTA INDEX CORRELATION': (x, n, d) => DELTA(IC(x, n), d),
  'DEVIATION FROM INDEX FIT': ({ p, pI }, n, a) => {
    const deviation: Fn = (t) => lastOverRms(line(windowOf(pI, n, t), windowOf(p, n, t)).errors, windowOf(p, n, t));
    return squashing(MA(deviation, max(a, 1)), 0.6);
  },
  'PURIFIED INDEX': (x, mode, n, k, kinds, _count, ...lengths) => {
    const modelAt = purify(x, n, k, kinds, lengths);
    return (t) => {
      const model = modelAt(t);
      if (!model) return NaN;
      const { fitted, R2, SSE } = model;
      const [y, s] = [x.CI(t), sqrt(SSE / (n - k - 1))];
      return [(100 * (y - fitted)) / y, (100 * (y - R2 * fitted)) / y, (y - fitted) / s, (y - R2 * fitted) / s][mode];
    };
  },
};
