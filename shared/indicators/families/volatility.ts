import { LIMITS } from '../limits.ts';
import type { Market } from '../market.ts';
import { highest, lowest } from '../maths/extremes.ts';
import { mean, standardDeviation, variance } from '../maths/moments.ts';
import { absolute, delta, divide, map, subtract, zip, type Series } from '../maths/series.ts';
import { squash, squashed } from '../maths/squash.ts';
import { LONG_WINDOW_FITS, longWindow, MULTIPLIER, real, whole, type Topic } from './family.ts';

const varianceRatio = (x: Series, n: number, m: number): Series =>
  zip(variance(x, n), variance(x, longWindow(n, m)), (short, long) => (long === 0 ? 1 : short / long));

/** PVR. With 2 degrees of freedom on top, F(m·ratio; 2, 2m) = 1 − (1 + ratio)^−m. */
const priceVarianceRatio = (market: Market, n: number, m: number): Series =>
  map(varianceRatio(market.logClose, n, m), (ratio) => 50 - 100 * (1 + ratio) ** -m);

/** CVR. With 4 on top, F(ratio; 4, 4m) = 1 − (1 − y)^2m·(1 + 2m·y), where y = ratio/(ratio + m). */
const changeVarianceRatio = (market: Market, n: number, m: number): Series =>
  map(varianceRatio(market.returns, n, m), (ratio) => {
    const y = ratio / (ratio + m);
    return 50 - 100 * Math.min(1, (1 - y) ** (2 * m) * (1 + 2 * m * y));
  });

/** AR */
const atrRatio = (market: Market, n: number, m: number): Series =>
  zip(market.atr(n), market.atr(longWindow(n, m)), (short, long) =>
    long === 0 ? 0 : squash(3 * Math.log(short / long)),
  );

/** BW */
const bollingerWidth = (close: Series, n: number): Series =>
  zip(standardDeviation(close, n), mean(close, n), (spread, average) =>
    spread === 0 ? NaN : Math.log(spread / average),
  );

export const volatility: Topic = {
  title: 'Volatility',
  notes: `The multiplier m is *real* and > 1; the long window is l = ⌊n·m + 1e-9⌋ and must exceed n. In PVR and CVR a zero long variance
makes the variance ratio 1. (n = 1 is legal and gives a constant −50.)`,
  families: [
    {
      name: 'ABS PRICE CHANGE OSCILLATOR',
      parameters: [whole('n'), real('m', 2, LIMITS.window)],
      rules: [LONG_WINDOW_FITS],
      formula: 'S(5·(MA_n(abs r) − MA_l(abs r))/(g·LATR_l)), g = 0.36 + 1/n + 0.7·ln(m/2)/1.609',
      range: '±50',
      inputs: 'HLC',
      standing: 'B',
      first: ['l', ([n, m]) => longWindow(n, m)],
      compute: (market, [n, m]) => {
        const l = longWindow(n, m);
        const moves = absolute(market.returns);
        const g = 0.36 + 1 / n + (0.7 * Math.log(m / 2)) / 1.609;
        return squashed(divide(subtract(mean(moves, n), mean(moves, l)), market.logAtr(l)), 5 / g);
      },
    },
    {
      name: 'PRICE VARIANCE RATIO',
      parameters: [whole('n'), MULTIPLIER],
      rules: [LONG_WINDOW_FITS],
      formula: 'PVR = 100·F(m·Var_n(c)/Var_l(c); 2, 2m) − 50',
      range: '±50',
      inputs: 'C',
      standing: 'V',
      first: ['l−1', ([n, m]) => longWindow(n, m) - 1],
      compute: (market, [n, m]) => priceVarianceRatio(market, n, m),
    },
    {
      name: 'MIN PRICE VARIANCE RATIO',
      parameters: [whole('n'), MULTIPLIER, whole('k')],
      rules: [LONG_WINDOW_FITS],
      formula: 'min_k PVR',
      range: '±50',
      inputs: 'C',
      standing: 'M',
      first: ['l+k−2', ([n, m, k]) => longWindow(n, m) + k - 2],
      compute: (market, [n, m, k]) => lowest(priceVarianceRatio(market, n, m), k),
    },
    {
      name: 'MAX PRICE VARIANCE RATIO',
      parameters: [whole('n'), MULTIPLIER, whole('k')],
      rules: [LONG_WINDOW_FITS],
      formula: 'max_k PVR',
      range: '±50',
      inputs: 'C',
      standing: 'M',
      first: ['l+k−2', ([n, m, k]) => longWindow(n, m) + k - 2],
      compute: (market, [n, m, k]) => highest(priceVarianceRatio(market, n, m), k),
    },
    {
      name: 'DELTA PRICE VARIANCE RATIO',
      parameters: [whole('n'), MULTIPLIER],
      rules: [LONG_WINDOW_FITS],
      formula: 'Δ_l PVR',
      range: '±100',
      inputs: 'C',
      standing: 'M',
      first: ['2l−1', ([n, m]) => 2 * longWindow(n, m) - 1],
      compute: (market, [n, m]) => delta(priceVarianceRatio(market, n, m), longWindow(n, m)),
    },
    {
      name: 'CHANGE VARIANCE RATIO',
      parameters: [whole('n'), MULTIPLIER],
      rules: [LONG_WINDOW_FITS],
      formula: 'CVR = 100·F(Var_n(r)/Var_l(r); 4, 4m) − 50',
      range: '±50',
      inputs: 'C',
      standing: 'V',
      first: ['l', ([n, m]) => longWindow(n, m)],
      compute: (market, [n, m]) => changeVarianceRatio(market, n, m),
    },
    {
      name: 'MIN CHANGE VARIANCE RATIO',
      parameters: [whole('n'), MULTIPLIER, whole('k')],
      rules: [LONG_WINDOW_FITS],
      formula: 'min_k CVR',
      range: '±50',
      inputs: 'C',
      standing: 'B',
      first: ['l+k−1', ([n, m, k]) => longWindow(n, m) + k - 1],
      compute: (market, [n, m, k]) => lowest(changeVarianceRatio(market, n, m), k),
    },
    {
      name: 'MAX CHANGE VARIANCE RATIO',
      parameters: [whole('n'), MULTIPLIER, whole('k')],
      rules: [LONG_WINDOW_FITS],
      formula: 'max_k CVR',
      range: '±50',
      inputs: 'C',
      standing: 'V',
      first: ['l+k−1', ([n, m, k]) => longWindow(n, m) + k - 1],
      compute: (market, [n, m, k]) => highest(changeVarianceRatio(market, n, m), k),
    },
    {
      name: 'DELTA CHANGE VARIANCE RATIO',
      parameters: [whole('n'), MULTIPLIER],
      rules: [LONG_WINDOW_FITS],
      formula: 'Δ_l CVR',
      range: '±100',
      inputs: 'C',
      standing: 'B',
      first: ['2l', ([n, m]) => 2 * longWindow(n, m)],
      compute: (market, [n, m]) => delta(changeVarianceRatio(market, n, m), longWindow(n, m)),
    },
    {
      name: 'ATR RATIO',
      parameters: [whole('n'), MULTIPLIER],
      rules: [LONG_WINDOW_FITS],
      formula: 'AR = S(3·ln(ATR_n/ATR_l)); 0 if ATR_l = 0',
      range: '±50',
      inputs: 'HLC',
      standing: 'C',
      first: ['l', ([n, m]) => longWindow(n, m)],
      compute: (market, [n, m]) => atrRatio(market, n, m),
    },
    {
      name: 'DELTA ATR RATIO',
      parameters: [whole('n'), MULTIPLIER],
      rules: [LONG_WINDOW_FITS],
      formula: 'Δ_l AR',
      range: '±100',
      inputs: 'HLC',
      standing: 'C',
      first: ['2l', ([n, m]) => 2 * longWindow(n, m)],
      compute: (market, [n, m]) => delta(atrRatio(market, n, m), longWindow(n, m)),
    },
    {
      name: 'BOLLINGER WIDTH',
      parameters: [whole('n', 2)],
      formula: 'BW = ln(SD_n(C)/MA_n(C)); missing for a flat window',
      range: 'any',
      inputs: 'C',
      standing: 'M',
      first: ['n−1', ([n]) => n - 1],
      wantsHistory: true,
      compute: ({ close }, [n]) => bollingerWidth(close, n),
    },
    {
      name: 'DELTA BOLLINGER WIDTH',
      parameters: [whole('n', 2), whole('d')],
      formula: 'Δ_d BW',
      range: 'any',
      inputs: 'C',
      standing: 'M',
      first: ['n−1+d', ([n, d]) => n - 1 + d],
      wantsHistory: true,
      compute: ({ close }, [n, d]) => delta(bollingerWidth(close, n), d),
    },
  ],
};
