import { EigenvalueDecomposition, inverse, Matrix } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { computeVariables } from '../../../shared/indicators/index.ts';
import {
  average,
  centred,
  dot,
  IQR,
  kurt,
  med,
  notation,
  over,
  Q,
  S,
  sd,
  skew,
  total,
  upTo,
} from './naive/notation.ts';
import { purify } from './naive/relations.ts';
import { fromCloses, keepBars, simulate, withJump, type Simulated } from './simulated.ts';
import { expectSeries, present, valuesOf } from './values.ts';

const BASE = 'CLOSE TO CLOSE';
const MARKETS = upTo(1, 7).map((seed) => keepBars(simulate(seed, 200), (t) => seed > 4 || t % (10 * seed) !== 9));
const INDEX = keepBars(simulate(20, 200), (t) => t % 13 !== 2);
const valueAt = (bars: Simulated, values: number[], time: number) => values[bars.time.indexOf(time)] ?? NaN;

describe('index modifiers', () => {
  const [market] = MARKETS;
  const [own, ofIndex] = valuesOf('RSI 5', [market, INDEX]);
  const matched = [...market.time].map((time) => valueAt(INDEX, ofIndex, time));

  it("IS INDEX gives the family on the index's own bars, with no filling", () => {
    expectSeries(valuesOf('RSI 5 IS INDEX', [market], { indexes: [INDEX] })[0], matched);
    expect(matched[own.length - 1]).not.toBeNaN();
  });

  it.each(['RSI 5 MINUS INDEX2', 'RSI MINUS INDEX2 5'])('%s subtracts the finished values', (definition) => {
    const [values] = valuesOf(definition, [market], { indexes: [MARKETS[1], INDEX] });
    expectSeries(
      values,
      own.map((value, t) => value - matched[t]),
    );
  });
});

describe('normalising by history', () => {
  it.each<[string, (x: number, before: number[]) => number]>([
    ['CENTER', (x, before) => x - med(before)],
    ['SCALE', (x, before) => S(0.25 * over(x, IQR(before)))],
    ['NORMALIZE', (x, before) => S(0.5 * over(x - med(before), IQR(before)))],
  ])('%s uses the N bars before, all of which must have a value', (kind, expected) => {
    for (const [family, n] of [
      ['RSI 5 MINUS INDEX', 6],
      [BASE, 2],
      [BASE, 70],
      ['NEW HIGH 4', 9],
    ] as const) {
      const [plain, actual] = [family, `${family} : ${kind} ${n}`].map(
        (it) => valuesOf(it, [MARKETS[0]], { indexes: [INDEX] })[0],
      );
      expectSeries(
        actual,
        plain.map((x, t) => (t < n ? NaN : expected(x, plain.slice(t - n, t)))),
        family,
      );
      expect(present(actual).length).toBeGreaterThan(50);
    }
  });
});

describe('across markets', () => {
  const rank = (xs: number[], own: number) =>
    (100 * (xs.filter((x) => x < own).length + (xs.filter((x) => x === own).length - 1) / 2)) / (xs.length - 1) -
    50 +
    0 * own;

  const clump = (xs: number[]) => {
    if (average(xs.map((x) => Number(x > 0))) >= 0.6) return Math.max(0, Q(xs, 0.4));
    return average(xs.map((x) => Number(x < 0))) >= 0.6 ? Math.min(0, Q(xs, 0.6)) : 0;
  };

  it.each<[string, number, (xs: number[], own: number) => number]>([
    ['!', 2, rank],
    ['POOLED MEAN', 1, average],
    ['POOLED MEDIAN', 1, med],
    ['POOLED IQRANGE', 2, IQR],
    ['POOLED STDDEV', 2, sd],
    ['POOLED SCALED MEDIAN', 2, (xs) => S(over(med(xs), IQR(xs)))],
    ['POOLED SKEWNESS', 2, (xs) => 50 * skew(xs)],
    ['POOLED KURTOSIS', 2, (xs) => S(1.5 * kurt(xs))],
    ['POOLED CLUMP60', 1, clump],
  ])('%s', (kind, fewest, expected) => {
    const staggered = MARKETS.map((bars, i) => keepBars(bars, (t) => t >= 5 * i && t < 100));
    for (const [family, fraction] of [
      [BASE, 0],
      ['N DAY HIGH 3', 0.6],
      [BASE, 1],
    ] as const) {
      const [plain, actual] = [family, `${family} ${kind} ${fraction}`].map((it) => valuesOf(it, staggered));
      for (const [i, bars] of staggered.entries()) {
        const wanted = [...bars.time].map((time, t) => {
          const xs = present(staggered.map((other, j) => valueAt(other, plain[j], time)));
          return xs.length < Math.max(fewest, 7 * fraction) ? NaN : expected(xs, plain[i][t]);
        });
        expectSeries(actual[i], wanted, `${family} ${fraction}`);
      }
    }
  });

  it.each([
    ['an even split of two', [-1, 9], 0],
    ['an even split of four', [-9, -8, 1, 2], 0],
    ['an even split with one large rise', [-2, -1, 8, 9], 0],
    ['four rises in seven', [-1, -1, -1, 8, 8, 8, 8], 0],
    ['three rises in five', [-2, -1, 4, 5, 6], 2],
    ['three falls in five', [-6, -5, -4, 1, 2], -2],
    ['three small rises in five, which are no fall', [-9, -9, 1, 2, 3], 0],
  ])('gives POOLED CLUMP60 of %s', (_, moves, expected) => {
    const markets = moves.map((move, i) => fromCloses([1, Math.exp(move / 100)], `M${i}`));
    expect(valuesOf('CLOSE TO CLOSE POOLED CLUMP60 1', markets)[0][1]).toBeCloseTo(expected, 9);
  });

  it('takes 7 of 25 markets as 0.28 of them, though 0.28 × 25 rounds to more', () => {
    const markets = upTo(1, 25).map((seed) => simulate(seed, seed <= 6 ? 4 : seed === 7 ? 3 : 1));
    expect(valuesOf(`${BASE} ! 0.28`, markets)[0].map(Number.isNaN)).toEqual([true, false, false, true]);
  });
});

/** `expected` of the market's returns at the common times up to each bar of the first market. */
function overCommonTimes(markets: Simulated[], expected: (rows: number[][]) => number) {
  const plain = valuesOf(BASE, markets);
  const rows: number[][] = [];
  return [...markets[0].time].map((time) => {
    const row = markets.map((bars, i) => valueAt(bars, plain[i], time));
    if (row.some(Number.isNaN)) return NaN;
    rows.push(row);
    return expected(rows);
  });
}

function covarianceOf(rows: number[][]) {
  const columns = new Matrix(rows).transpose().to2DArray().map(centred);
  return new Matrix(columns.map((one) => columns.map((other) => dot(one, other) / rows.length)));
}

const distance = (n: number) => (rows: number[][]) => {
  if (rows.length <= n) return NaN;
  const before = rows.slice(-n - 1, -1);
  const gap = Matrix.rowVector(rows.at(-1)!).sub([new Matrix(before).mean('column')]);
  return Math.sqrt(
    gap
      .mmul(inverse(covarianceOf(before)))
      .mmul(gap.transpose())
      .get(0, 0),
  );
};

const absorption = (n: number, k: number) => (rows: number[][]) => {
  if (rows.length < n) return NaN;
  const values = new EigenvalueDecomposition(covarianceOf(rows.slice(-n))).realEigenvalues.sort((a, b) => b - a);
  return total(values.slice(0, k)) / total(values);
};

describe('MAHALANOBIS', () => {
  it.each([17, 90])('measures from the %i common times before this one', (n) => {
    const actual = valuesOf(`${BASE} MAHALANOBIS ${n}`, MARKETS);
    expectSeries(actual[0], overCommonTimes(MARKETS, distance(n)), '', 1e-10);
    expect(present(actual[6])).toEqual(present(actual[0]));
  });

  it('keeps its digits after an outlier leaves the window', () => {
    const markets = [withJump(simulate(1, 200, { swing: 1e-6 }), 50, 1000), simulate(2, 200), simulate(3, 200)];
    expectSeries(valuesOf(`${BASE} MAHALANOBIS 30`, markets)[0], overCommonTimes(markets, distance(30)), '', 1e-8);
  });

  it.each([
    ['is flat', (t: number) => 100 + 0 * t],
    ['moves as another does', (t: number) => 3 * simulate(1, 200).close[t]],
  ])('is missing while one market %s throughout the window', (_, closeAt) => {
    const odd = simulate(3, 200);
    odd.close = odd.close.map((close, t) => (t >= 60 && t <= 120 ? closeAt(t) : close));
    const [values] = valuesOf(`${BASE} MAHALANOBIS 25`, [simulate(1, 200), simulate(2, 200), odd]);
    expect(upTo(26, 199).filter((t) => Number.isNaN(values[t]))).toEqual(upTo(86, 121));
  });

  it('is missing for a single market', () => {
    expect(present(valuesOf(`${BASE} MAHALANOBIS 20`, [MARKETS[0]])[0])).toEqual([]);
  });
});

describe('ABSRATIO', () => {
  it.each([
    [7, 0.01, 1],
    [7, 0.3, 2],
    [7, 0.5, 4],
    [7, 1, 7],
    [2, 0.5, 1],
    [30, 0.2, 6],
  ])('over %i markets, at %f, sums the %i largest eigenvalues', (size, fraction, k) => {
    const markets = size > 7 ? upTo(1, size).map((seed) => simulate(seed, 70)) : MARKETS.slice(0, size);
    expectSeries(
      valuesOf(`${BASE} ABSRATIO 40 ${fraction} 0 0`, markets)[0],
      overCommonTimes(markets, absorption(40, k)),
      '',
      1e-11,
    );
  });

  it('copes with markets that are flat or the same', () => {
    const markets = [
      simulate(1, 60),
      { ...simulate(1, 60), symbol: 'TWIN' },
      simulate(2, 60, { swing: 0 }),
      simulate(3, 60),
      simulate(4, 60, { swing: 0 }),
    ];
    expectSeries(
      valuesOf(`${BASE} ABSRATIO 20 0.2 0 0`, markets)[0],
      overCommonTimes(markets, absorption(20, 1)),
      '',
      1e-11,
    );
    expect(present(valuesOf(`${BASE} ABSRATIO 20 0.2 0 0`, [markets[2], markets[4]])[0])).toEqual([]);
  });

  it('standardises its shift over common times', () => {
    const ratios: number[] = [];
    const expected = overCommonTimes(MARKETS, (rows) => {
      ratios.push(absorption(20, 2)(rows));
      return (average(ratios.slice(-4)) - average(ratios.slice(-15))) / sd(ratios.slice(-15));
    });
    expectSeries(valuesOf(`${BASE} ABSRATIO 20 0.3 4 15`, MARKETS)[0], expected);
  });
});

describe('CLEAN RAW DATA', () => {
  const plain = upTo(1, 3).map((seed) => simulate(seed, 200));
  const split = withJump(plain[1], 100, 0.5);
  const lost = (definition: string, markets: Simulated[], indexes: Simulated[] = []) => {
    const [raw, cleaned] = [undefined, 0.6].map((clean) => valuesOf(definition, markets, { indexes, clean })[0]);
    expect(cleaned.filter((value) => Math.abs(value) === Infinity)).toEqual([]);
    return upTo(0, raw.length - 1).filter((t) => Number.isNaN(cleaned[t]) && !Number.isNaN(raw[t]));
  };

  it('suspects a fall under f and a rise over 1/f, and not the bounds themselves', () => {
    const [values] = valuesOf('BULL 5 3 2', [fromCloses([8, 4, 8, 3.9, 7.9, 8])], { clean: 0.5 });
    expect(values.map(Number.isNaN)).toEqual([false, false, false, true, true, false]);
  });

  it.each([
    ['RSI 14', 114],
    ['STOCHASTIC D 10', 109],
  ])('removes %s from the bar of a split, though its memory has no end', (definition, to) => {
    expect(lost(definition, [split])).toEqual(upTo(100, to));
  });

  it.each([
    [`${BASE} IS INDEX`, 100, 101],
    [`${BASE} MINUS INDEX`, 100, 101],
    ['INDEX CORRELATION 10', 100, 109],
  ])("counts the index's suspect bars in %s", (definition, from, to) => {
    expect(lost(definition, [plain[0]], [split])).toEqual(upTo(from, to));
  });

  it('counts a suspect bar of the index that the market lacks', () => {
    expect(lost('INDEX CORRELATION 10', [keepBars(plain[0], (t) => t !== 100)], [split])).toEqual(upTo(100, 108));
  });

  it.each([
    ['MAHALANOBIS 20', 121],
    ['ABSRATIO 20 0.3 0 0', 120],
    ['ABSRATIO 20 0.3 2 5', 124],
  ])('removes every window of %s that spans a removed value', (joint, to) => {
    expect(lost(`${BASE} ${joint}`, [plain[0], split, plain[2]])).toEqual(upTo(100, to));
  });

  it("reaches as far ahead as next month's return does", () => {
    // Bar 100 is 11 April. The returns of March end on 1 May, and those of February on 1 April.
    expect(lost('NEXT MONTH ATR RETURN 3', [split])).toEqual(upTo(59, 103));
  });
});

describe('RESIDUAL', () => {
  it('takes the filter series from the target, last of all', () => {
    const filter = [...MARKETS[0].time].map((_, t) => (t % 4 === 0 ? NaN : t));
    const markets = [{ ...MARKETS[0], filter }, MARKETS[1]];
    const [target] = valuesOf('CLOSE LOG RATIO ! 1', markets);
    const [filtered, unfiltered] = valuesOf('CLOSE LOG RATIO ! 1 RESIDUAL', markets);
    expectSeries(
      filtered,
      target.map((value, t) => value - filter[t]),
    );
    expect(present(unfiltered)).toEqual([]);
  });
});

describe('stages together', () => {
  const markets = upTo(1, 4).map((seed) => simulate(seed, 200));
  const indexes = [simulate(9, 200)];

  it('run as family, index, joint, history and then across markets', () => {
    const [joint] = valuesOf(`${BASE} MINUS INDEX MAHALANOBIS 20`, markets, { indexes });
    const [all] = valuesOf(`${BASE} MINUS INDEX MAHALANOBIS 20 : CENTER 5 POOLED MEAN 1`, markets, { indexes });
    expectSeries(
      all,
      joint.map((value, t) => (t < 5 ? NaN : value - med(joint.slice(t - 5, t)))),
    );
    expect(joint[50]).not.toBeCloseTo(valuesOf(`${BASE} MAHALANOBIS 20`, markets)[0][50]);
    const centred = valuesOf('RSI 5 : CENTER 5', markets);
    expectSeries(
      valuesOf('RSI 5 : CENTER 5 POOLED MEDIAN 1', markets)[0],
      upTo(0, 199).map((t) => med(centred.map((x) => x[t]))),
    );
  });

  it.each(['MINUS INDEX : NORMALIZE 20 ! 1', 'MAHALANOBIS 20', 'ABSRATIO 20 0.5 3 9'])(
    '%s reads no later bar',
    (stages) => {
      const cut = (bars: Simulated) => keepBars(bars, (t) => t < 111);
      const [short] = valuesOf(`${BASE} ${stages}`, markets.map(cut), { indexes: indexes.map(cut) });
      expect(short).toEqual(valuesOf(`${BASE} ${stages}`, markets, { indexes })[0].slice(0, 111));
    },
  );
});

describe('PURIFIED INDEX', () => {
  it("reports the mean R² and each candidate's share of the selections", () => {
    const [bars, index] = [simulate(1, 120), simulate(2, 120)];
    const [{ selections }] = computeVariables('P: PURIFIED INDEX 0 20 2 2 2 9 5', [bars], { indexes: [index] }).markets;
    const models = upTo(28, 119).map(purify(notation(bars, index), 20, 2, 2, [9, 5]));
    const picks = models.flatMap((model) => model!.set);
    expect(selections).toEqual([
      {
        variable: 'P',
        meanRSquared: expect.closeTo(average(models.map((model) => model!.R2)), 9),
        candidates: ['linear 9', 'quadratic 9', 'linear 5', 'quadratic 5'].map((name, i) => ({
          name,
          percent: expect.closeTo((100 * picks.filter((pick) => pick === i).length) / picks.length, 9),
        })),
      },
    ]);
  });
});
