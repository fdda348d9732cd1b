// Parameters with which to try every family: ordinary ones first, then the least allowed and any other branch.
import { listFamilies } from '../../../shared/indicators/index.ts';

const BY_NAME: [RegExp, string][] = [
  [/^CLOSE TO CLOSE$/, '12, , 0, 1'],
  [/^CLOSE MINUS/, '7 20, 30, 1 1'],
  [/^MA DIFFERENCE/, '4 13 3, 1 2 0'],
  [/^LINEAR PER|^PRICE MOMENTUM/, '9 20, 25 6, 2 2'],
  [/PER ATR/, '9 20, 25 6, 4 1'],
  [/ DEVIATION$|^CUBIC FIT/, '14, 5'],
  [/^DETRENDED/, '3 9 12, 2 5 3'],
  [/^THRESHOLDED/, '6 61.5 42.5, 2 100 0'],
  [/^ABS PRICE/, '5 3.5, 1 2'],
  [/^M.. .* VARIANCE|^DELTA VOLUME MOM/, '6 3 5, 3 2.5 1'],
  [/VARIANCE RATIO|ATR RATIO|^VOLUME MOM/, '6 3, 5 2.5, 1 2'],
  [/^DELTA .* (SKEWNESS|KURTOSIS)/, '11 3 4, 5 0 1'],
  [/SKEWNESS|KURTOSIS/, '11 3, 5 0, 16 1, 8 2, 25 1'],
  [/^DIFF /, '6 15, 2 3'],
  [/^(POSITIVE|NEGATIVE) VOLUME/, '12, 130'],
  [/ENTROPY|INFORMATION/, '2, 1, 3'],
  [/MORLET/, '5, 2, 3, 12'],
  [/^DAUB/, '24 2, 4 1, 32 4, 100 3'],
  [/^FTI (LOWPASS|FTI)$/, '30 6 9, 47 7 3, 6 4 8'],
  [/^FTI/, '28 6 4 11, 9 5 3 4'],
  [/^DELTA INDEX/, '12 5, 3 1'],
  [/^INDEX/, '12, 3'],
  [/^DEVIATION FROM/, '12 4, 3 0, 9 1'],
  [/^PURIFIED/, '2 20 2 3 2 9 5, 0 15 1 3 1 6, 1 12 2 1 3 4 7 12, 3 20 1 2 2 8 5'],
  [/^OFF HIGH|^ABOVE LOW/, '9 14, 20 0, 2 2'],
  [/PERSIST|LOG RATIO/, ''],
  [/^SUBSEQUENT/, '4 9, 1 0'],
  [/ATR RETURN/, '9, 0'],
  [/^INTRADAY RETURN/, '2, 1'],
  [/^HIT OR MISS/, '1.5 0.75 8 10, 1 2 6'],
  [/FUTURE SLOPE/, '7 10, 2 0'],
  [/^CURVATURE/, '2 3 2 3 20, 0 9 4 2 5, 6 1 0 1 2'],
  [/^PRE /, '5 3 6 4, 1 0 3 1'],
  [/^ENDING|^STARTING/, '5 3 1.5 6, 2 1 8 3, 1 1 0 3'],
  [/^BULL|^BEAR/, '5 3 6, 1 1 3, 2 50 30'],
  [/ADX$|^DELTA BOLLINGER|^DELTA PRICE VOLUME/, '8 5, 2 1'],
  [/^DELTA|^M.. /, '8 5, 1 1'],
  [/RSI|STOCHASTIC|BOLLINGER|OVER MA|FIT$|^NEW|SUPPORT|RESISTANCE/, '11, 2'],
  [/./, '11, 1'],
];

export const CASES = listFamilies().map((family) => {
  const text = family.name === 'ADX' ? '8, 2' : BY_NAME.find(([pattern]) => pattern.test(family.name))![1];
  const settings = text.split(',').map((setting) => setting.split(' ').filter(Boolean).map(Number));
  return { ...family, settings };
});
