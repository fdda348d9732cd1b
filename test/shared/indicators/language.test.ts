import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import * as library from '../../../shared/indicators/index.ts';
import { upTo } from './naive/notation.ts';
import { fromCloses, simulate } from './simulated.ts';
import { valuesOf } from './values.ts';

const { checkVariables, computeVariables, IndicatorError, LIMITS, listFamilies, parseVariables, VariableListError } =
  library;

describe('parseVariables', () => {
  it('describes each variable, through comments, case, tabs and any line ending', () => {
    const text =
      '\uFEFF; a list\r\n\r\n  up:rsi\t14.0 minus index3:scale 50!.5 ; why\rNEXT : CLOSE LOG RATIO\nC: INDEX CORRELATION 9';
    expect(parseVariables(text)).toEqual({
      variables: [
        {
          name: 'up',
          definition: 'rsi\t14.0 minus index3:scale 50!.5',
          family: 'RSI',
          future: false,
          indexes: [3],
          line: 3,
          column: 6,
        },
        {
          name: 'NEXT',
          definition: 'CLOSE LOG RATIO',
          family: 'CLOSE LOG RATIO',
          future: true,
          indexes: [],
          line: 4,
          column: 8,
        },
        {
          name: 'C',
          definition: 'INDEX CORRELATION 9',
          family: 'INDEX CORRELATION',
          future: false,
          indexes: [1],
          line: 5,
          column: 4,
        },
      ],
      errors: [],
      warnings: [],
    });
  });

  it.each([
    ['NEWHI COUNT 5', 'NEWHI COUNT'],
    ['NEWHI 5', 'NEWHI'],
    ['RESIDUAL MIN ADX 5 5', 'RESIDUAL MIN ADX'],
    ['CLOSE MINUS MOVING AVERAGE MINUS INDEX 5', 'CLOSE MINUS MOVING AVERAGE'],
    ['CLOSE TO CLOSE MINUS INDEX', 'CLOSE TO CLOSE'],
    ['CLOSE LOG RATIO RESIDUAL', 'CLOSE LOG RATIO'],
    ['ENDING BULL 5 5 5 5 IS INDEX16', 'ENDING BULL'],
  ])('reads %s as %s', (definition, family) => {
    expect(parseVariables(`X: ${definition}`).variables).toMatchObject([{ family }]);
  });

  it.each([
    [
      'X: LINAER PER ATR 5 9',
      4,
      'no family is named "LINAER PER ATR"; the nearest is LINEAR PER ATR',
      'LINEAR PER ATR',
    ],
    ['X: STOCH 5', 4, 'the nearest is STOCHASTIC K', 'STOCHASTIC K'],
    ['X: NEWHI CONT 5', 4, 'the nearest is NEWHI COUNT', 'NEWHI COUNT'],
    ['X: RSI', 7, 'expected a number for n in RSI n, got the end of the line', 'RSI'],
    ['X: RSI ten', 8, 'expected a number for n in RSI n, got "ten"', 'RSI'],
    ['X: RSI 5 6', 10, 'too many parameters for RSI n', 'RSI'],
    ['X: RSI 1', 8, 'n is a whole number from 2 to 100,000; got "1"', 'RSI'],
    ['X: RSI 5.5', 8, 'n is a whole number', 'RSI'],
    ['X: RSI 100001', 8, 'from 2 to 100,000', 'RSI'],
    ['X: RSI 1e999', 8, 'from 2 to 100,000', 'RSI'],
    ['X: ATR RATIO 10 2,5', 17, 'expected a number for m', 'ATR RATIO'],
    ['X: ATR RATIO 10 1', 17, 'm is a number over 1', 'ATR RATIO'],
    ['X: ATR RATIO 10 1.05', 14, 'needs n < ⌊n·m⌋', 'ATR RATIO'],
    ['X: ATR RATIO 1000 101', 14, '≤ 100,000', 'ATR RATIO'],
    ['X: PRICE SKEWNESS 1000 101', 19, 'n·m ≤ 100,000', 'PRICE SKEWNESS'],
    ['X: MA DIFFERENCE 9 9 0', 18, 'needs s < l', 'MA DIFFERENCE'],
    ['X: DETRENDED RSI 5 5 9', 18, 'needs a < b', 'DETRENDED RSI'],
    ['X: THRESHOLDED RSI 5 30 70', 20, 'needs lo < hi', 'THRESHOLDED RSI'],
    ['X: OFF HIGH 9 1', 13, 'needs m ≠ 1', 'OFF HIGH'],
    ['X: DAUB MEAN 16 4', 14, 'needs 2^(v+1) ≤', 'DAUB MEAN'],
    ['X: FTI FTI 7 6 9', 12, 'needs b − h ≥ 2', 'FTI FTI'],
    ['X: FTI FTI 30 6 13', 12, 'needs P ≤ 2h', 'FTI FTI'],
    ['X: FTI CRAT 30 6 5 13', 13, 'needs lo < hi ≤ 2h', 'FTI CRAT'],
    ['X: BULL 5 100 3', 11, 'from 0 to under 100', 'BULL'],
    ['X: PURIFIED INDEX 0 9 1 1 2 5', 30, 'expected a number for ℓ', 'PURIFIED INDEX'],
    ['X: PURIFIED INDEX 0 9 1 1 2 5 5', 19, 'each ℓ different', 'PURIFIED INDEX'],
    ['X: PURIFIED INDEX 0 9 2 1 1 5', 19, 'k ≤ kinds·count', 'PURIFIED INDEX'],
    ['X: PURIFIED INDEX 0 3 2 2 1 5', 19, 'n ≥ k + 2', 'PURIFIED INDEX'],
    ['X: BULL 5 5 3 IS INDEX', 15, 'BULL takes no index modifier', 'BULL'],
    ['X: RSI 5 IS INDEX17', 13, 'expected INDEX, or INDEX1 to INDEX16', 'RSI'],
    ['X: RSI 5 IS INDEX 2', 19, 'too many parameters', 'RSI'],
    ['X: RSI IS INDEX 5 MINUS INDEX', 19, 'only one index modifier', 'RSI'],
    ['X: RSI 5 ! 1 POOLED MEAN 1', 14, 'only one of "!" and POOLED', 'RSI'],
    ['X: RSI 5 MAHALANOBIS 20 ABSRATIO 20 1 0 0', 25, 'only one of MAHALANOBIS and ABSRATIO', 'RSI'],
    ['X: RSI 5 ABSRATIO 20 0.2 0 9', 26, 'or both 0', 'RSI'],
    ['X: RSI 5 ABSRATIO 20 0.2 9 9', 26, '1 ≤ short < long', 'RSI'],
    ['X: RSI 5 ABSRATIO 20 0 0 0', 22, 'fraction is a number over 0', 'RSI'],
    ['X: RSI 5 ! 1.1', 12, 'from 0 to 1', 'RSI'],
    ['X: RSI 5 POOLED MODE 1', 17, 'expected one of MEAN, MEDIAN', 'RSI'],
    ['X: RSI 5 : CENTER 1', 19, 'N is a whole number from 2', 'RSI'],
    ['X: RSI 5 ! 1 : CENTER 9', 14, 'Modifiers go in this order', 'RSI'],
    ['X: CLOSE TO CLOSE NORMALIZE 9', 19, 'Modifiers go in this order', 'CLOSE TO CLOSE'],
    ['X: SUPPORT 5 RESIDUAL', 14, 'RESIDUAL is for targets only', 'SUPPORT'],
    [' RSI 5', 2, 'expected a name and a colon', 'RSI'],
    ['A-B: RSI 5', 1, 'a name has only', 'RSI'],
    [`${'A'.repeat(65)}: RSI 5`, 1, 'at most 64 characters', 'RSI'],
    ['X:', 3, 'expected a family', undefined],
  ])('refuses %s at column %i', (text, column, message, nearestFamily) => {
    const { variables, errors } = parseVariables(`\n${text}`);
    expect(errors).toEqual([{ line: 2, column, message: expect.stringContaining(message), nearestFamily }]);
    expect(variables).toEqual([]);
  });

  it('gives every error at once, and keeps the good lines', () => {
    const { variables, errors } = parseVariables('A: RSI 0\nB: RSI 5\nb: RSI 6\nC: RIS 5');
    expect(variables.map(({ name }) => name)).toEqual(['B']);
    expect(errors.map(({ line }) => line)).toEqual([1, 3, 4]);
    expect(errors[1].message).toBe('the name b is already used on line 2');
  });

  it('warns of names that TSSB would refuse, and of a Bollinger width left raw', () => {
    const { warnings, errors } = parseVariables(
      '1ST: RSI 5\nSIXTEEN_LETTERS_: RSI 5\nB: BOLLINGER WIDTH 9\nFIFTEEN_LETTERS: BOLLINGER WIDTH 9 : CENTER 9',
    );
    expect(warnings.map(({ line }) => line)).toEqual([1, 2, 3]);
    expect(errors).toEqual([]);
  });

  it.each([
    ['; nothing', 'defines no variable'],
    [
      upTo(0, LIMITS.variables)
        .map((i) => `V${i}: RSI 5`)
        .join('\n'),
      'at most 1000 variables',
    ],
    [' '.repeat(LIMITS.listLength + 1), 'at most 250000 characters'],
  ])('refuses list %# whole', (text, message) => {
    expect(parseVariables(text)).toMatchObject({
      variables: [],
      errors: [{ message: expect.stringContaining(message) }],
    });
  });

  it('either reads a jumble of words or points into it', () => {
    const word = fc.oneof(
      fc.constantFrom(...'RSI ADX MIN IS MINUS INDEX : ! POOLED MEAN CENTER RESIDUAL 5 0.5 ABSRATIO'.split(' ')),
      fc.string({ unit: 'grapheme', maxLength: 3 }),
    );
    fc.assert(
      fc.property(fc.array(word), (words) => {
        const text = `X: ${words.join(' ')}`;
        const { variables, errors } = parseVariables(text);
        expect(variables.length + errors.length).toBe(1);
        for (const { column } of errors) expect(column).toBeLessThanOrEqual(text.length + 1);
      }),
      { seed: 1, numRuns: 200 },
    );
  });
});

describe('computeVariables', () => {
  const markets = upTo(1, 3).map((seed) => simulate(seed, 50));

  it('takes variables that have been through JSON, and bars as plain arrays', () => {
    const variables = JSON.parse(JSON.stringify(parseVariables('UP: ROC POSITIVE TRI 1').variables));
    const close = [5, 6, 4];
    const bars = { symbol: 'A', time: [1, 2, 3], open: close, high: close, low: close, close, volume: [0, 0, 0] };
    expect(computeVariables(variables, [bars]).markets).toEqual([
      { symbol: 'A', values: [Float64Array.of(NaN, 1, -1)], problems: [null], selections: [] },
    ]);
  });

  it('names every line that does not suit the markets', () => {
    const text =
      'A: RSI 5 IS INDEX2\nB: RSI 5 MAHALANOBIS 12\nC: CLOSE LOG RATIO RESIDUAL\nD: RSI 5 MAHALANOBIS 13\nE: INDEX CORRELATION 5';
    const problems = checkVariables(parseVariables(text).variables, markets);
    expect(problems.map(({ line, column, message }) => [line, column, message])).toEqual([
      [1, 10, 'A reads index 2, which was not declared'],
      [2, 10, 'over 3 markets, MAHALANOBIS needs N ≥ 13; got 12'],
      [3, 20, 'RESIDUAL needs a filter series, and none was given'],
      [5, 4, 'E reads index 1, which was not declared'],
    ]);
    expect(() => computeVariables(text, markets)).toThrow(new VariableListError(problems));
    expect(() => computeVariables('A: RSI', markets)).toThrow(/^line 1, column 7: expected a number/);
  });

  it('refuses too much work, or too many values, from the counts alone', () => {
    const huge = (length: number) => [{ ...markets[0], time: { length } }];
    expect(() => computeVariables('A: RSI 5\nB: FTI LARGEST FTI 2000 500 2 1000', huge(10_000))).toThrow(
      /^line 2, .* B takes the most/,
    );
    expect(() => computeVariables('A: RSI 5\nB: RSI 6', huge(LIMITS.values))).toThrow(
      /^line 2, .* limit of 250000000 values/,
    );
    expect(() => valuesOf('RSI 5', markets, { maxSteps: 100 })).toThrow('the limit is 1.0e+2');
  });

  it.each([
    [{ close: [1, 0] }, 'M, bar 1: expected close to be a number from 1e-30'],
    [{ low: [NaN, 1] }, 'M, bar 0: expected low'],
    [{ high: [1, Infinity] }, 'M, bar 1: expected high'],
    [{ volume: [1, -1] }, 'M, bar 1: expected volume'],
    [{ volume: [1, null] as number[] }, 'got null'],
    [{ time: [5, 5] }, 'M, bar 1: expected time'],
    [{ open: [1] }, 'M has 2 times but 1 values of open'],
    [{ filter: [1] }, 'values of filter'],
  ])('refuses bars with %o', (change, message) => {
    const bad = { ...fromCloses([1, 2]), ...change };
    expect(() => valuesOf('RSI 5', [bad])).toThrow(message);
    expect(() => valuesOf('RSI 5', markets, { indexes: [bad] })).toThrow(IndicatorError);
  });

  it('refuses bad options, and a market given twice', () => {
    expect(() => valuesOf('RSI 5', markets, { clean: 1 })).toThrow('over 0 and under 1, got 1');
    expect(() => valuesOf('RSI 5', markets, { indexes: Array(17).fill(markets[0]) })).toThrow('at most 16 indexes');
    expect(() => valuesOf('RSI 5', [markets[0], markets[0]])).toThrow('M1 is given twice');
  });
});

describe('the library', () => {
  it('exports these names and no others', () => {
    expect(Object.keys(library).sort().join(' ')).toBe(
      'IndicatorError LIMITS VariableListError checkVariables computeVariables listFamilies parseVariables',
    );
  });

  it('gives its catalogue as plain data', () => {
    expect(JSON.parse(JSON.stringify(listFamilies()))).toStrictEqual(listFamilies());
    expect(listFamilies().filter(({ target }) => target)).toHaveLength(20);
  });
});
