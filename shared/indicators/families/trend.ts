import type { Market } from '../market.ts';
import { mean, standardDeviation } from '../maths/moments.ts';
import { polynomialResiduals, projection, type Degree } from '../maths/regression.ts';
import { delta, divide, lag, scale, subtract, zip, type Series } from '../maths/series.ts';
import { squashed } from '../maths/squash.ts';
import { SHORT_UNDER_LONG, whole, type Topic } from './family.ts';

/** S((factor/n)·⟨u_degree, p⟩_n/LATR_m) */
const trendPerAtr = (market: Market, degree: Degree, factor: number, n: number, m: number): Series =>
  squashed(divide(projection(market.logPrice, n, degree), market.logAtr(m)), factor / n);

function deviation(market: Market, degree: Degree, n: number): Series {
  const { last, rms } = polynomialResiduals(market.logPrice, n, degree);
  return squashed(divide(last, rms), 0.6);
}

/** z_I */
const intensity = ({ open, close, trueRange }: Market, n: number): Series =>
  scale(mean(divide(subtract(close, open), trueRange), n), 0.8 * Math.sqrt(n));

export const trend: Topic = {
  title: 'Change, trend and deviation',
  notes: '',
  families: [
    {
      name: 'CLOSE TO CLOSE',
      parameters: [{ ...whole('m', 0), default: 0 }],
      formula: '100·r if m = 0, else r/LATR_m',
      range: 'any',
      inputs: 'C (HLC if m > 0)',
      standing: 'M',
      first: ['max(1,m)', ([m]) => Math.max(1, m)],
      compute: (market, [m]) => (m === 0 ? scale(market.returns, 100) : divide(market.returns, market.logAtr(m))),
    },
    {
      name: 'CLOSE MINUS MOVING AVERAGE',
      parameters: [whole('n'), { ...whole('m'), default: 250 }],
      formula: 'S(1.5·ln(C/MA_n(C)[1])/(√m·LATR_m))',
      range: '±50',
      inputs: 'HLC',
      standing: 'V',
      first: ['max(n,m)', ([n, m]) => Math.max(n, m)],
      compute: (market, [n, m]) => {
        const gap = zip(market.close, lag(mean(market.close, n), 1), (close, average) => Math.log(close / average));
        return squashed(divide(gap, market.logAtr(m)), 1.5 / Math.sqrt(m));
      },
    },
    {
      name: 'MA DIFFERENCE',
      parameters: [whole('s'), whole('l'), whole('g', 0)],
      rules: [SHORT_UNDER_LONG],
      formula: 'S(1.5·(MA_s(C) − MA_l(C)[g])/(ATR_{l+g}·√((l−s)/2 + g + 1/s + 1/l)))',
      range: '±50',
      inputs: 'HLC',
      standing: 'V',
      first: ['l+g', ([, l, g]) => l + g],
      compute: (market, [s, l, g]) => {
        const gap = subtract(mean(market.close, s), lag(mean(market.close, l), g));
        return squashed(divide(gap, market.atr(l + g)), 1.5 / Math.sqrt((l - s) / 2 + g + 1 / s + 1 / l));
      },
    },
    {
      name: 'LINEAR PER ATR',
      parameters: [whole('n', 2), whole('m')],
      formula: 'S((2.5/n)·⟨u_1,p⟩_n/LATR_m)',
      range: '±50',
      inputs: 'OHLC',
      standing: 'V',
      first: ['max(n−1,m)', ([n, m]) => Math.max(n - 1, m)],
      compute: (market, [n, m]) => trendPerAtr(market, 1, 2.5, n, m),
    },
    {
      name: 'QUADRATIC PER ATR',
      parameters: [whole('n', 3), whole('m')],
      formula: 'S((5/n)·⟨u_2,p⟩_n/LATR_m)',
      range: '±50',
      inputs: 'OHLC',
      standing: 'C',
      first: ['max(n−1,m)', ([n, m]) => Math.max(n - 1, m)],
      compute: (market, [n, m]) => trendPerAtr(market, 2, 5, n, m),
    },
    {
      name: 'CUBIC PER ATR',
      parameters: [whole('n', 4), whole('m')],
      formula: 'S((7.5/n)·⟨u_3,p⟩_n/LATR_m)',
      range: '±50',
      inputs: 'OHLC',
      standing: 'C',
      first: ['max(n−1,m)', ([n, m]) => Math.max(n - 1, m)],
      compute: (market, [n, m]) => trendPerAtr(market, 3, 7.5, n, m),
    },
    {
      name: 'PRICE MOMENTUM',
      parameters: [whole('n'), whole('m', 2)],
      formula: 'S(0.5·Δ_n p/(√n·SD_m(Δ_1 p)))',
      range: '±50',
      inputs: 'OHLC',
      standing: 'C',
      first: ['max(n,m)', ([n, m]) => Math.max(n, m)],
      compute: ({ logPrice }, [n, m]) =>
        squashed(divide(delta(logPrice, n), standardDeviation(delta(logPrice, 1), m)), 0.5 / Math.sqrt(n)),
    },
    {
      name: 'LINEAR DEVIATION',
      parameters: [whole('n', 3)],
      formula: 'S(0.6·last e/rms e), e = e^1_n(p)',
      range: '±50',
      inputs: 'OHLC',
      standing: 'B',
      first: ['n−1', ([n]) => n - 1],
      compute: (market, [n]) => deviation(market, 1, n),
    },
    {
      name: 'QUADRATIC DEVIATION',
      parameters: [whole('n', 4)],
      formula: 'S(0.6·last e/rms e), e = e^2_n(p)',
      range: '±50',
      inputs: 'OHLC',
      standing: 'B',
      first: ['n−1', ([n]) => n - 1],
      compute: (market, [n]) => deviation(market, 2, n),
    },
    {
      name: 'CUBIC DEVIATION',
      parameters: [whole('n', 5)],
      formula: 'S(0.6·last e/rms e), e = e^3_n(p)',
      range: '±50',
      inputs: 'OHLC',
      standing: 'V',
      first: ['n−1', ([n]) => n - 1],
      compute: (market, [n]) => deviation(market, 3, n),
    },
    {
      name: 'CUBIC FIT VALUE',
      parameters: [whole('n', 4)],
      formula: 'C − last e^3_n(C); a price level, meant for charts',
      range: 'price',
      inputs: 'C',
      standing: 'M',
      first: ['n−1', ([n]) => n - 1],
      compute: ({ close }, [n]) => subtract(close, polynomialResiduals(close, n, 3).last),
    },
    {
      name: 'CUBIC FIT ERROR',
      parameters: [whole('n', 4)],
      formula: 'rms e^3_n(C); meant for charts',
      range: '≥ 0',
      inputs: 'C',
      standing: 'M',
      first: ['n−1', ([n]) => n - 1],
      compute: ({ close }, [n]) => polynomialResiduals(close, n, 3).rms,
    },
    {
      name: 'INTRADAY INTENSITY',
      parameters: [whole('n')],
      formula: 'S(z_I), z_I = 0.8·√n·MA_n((C−O)/TR)',
      range: '±50',
      inputs: 'OHLC',
      standing: 'B',
      first: ['n', ([n]) => n],
      compute: (market, [n]) => squashed(intensity(market, n)),
    },
    {
      name: 'DELTA INTRADAY INTENSITY',
      parameters: [whole('n'), whole('d')],
      formula: 'S(Δ_d z_I)',
      range: '±50',
      inputs: 'OHLC',
      standing: 'C',
      first: ['n+d', ([n, d]) => n + d],
      compute: (market, [n, d]) => squashed(delta(intensity(market, n), d)),
    },
  ],
};
