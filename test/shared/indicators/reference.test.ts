// Against values that the original TSSB program computed, and on real bars and real lists.
import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { computeVariables, listFamilies } from '../../../shared/indicators/index.ts';
import { hasReference, referencePath } from '../../reference.ts';
import { average } from './naive/notation.ts';
import { outsideOf } from './ranges.ts';
import { present, valuesOf } from './values.ts';

const read = (path: string) => readFileSync(referencePath(path), 'utf8');
const table = (path: string) =>
  read(path)
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(/[\s,]+/));
const timeOf = (date: string, clock = '0000') =>
  Date.parse((date + clock).replace(/(....)(..)(..)(..)(..)/, '$1-$2-$3T$4:$5Z'));

function barsIn(path: string) {
  const rows = table(path);
  const [open, high, low, close, volume] = [-5, -4, -3, -2, -1].map((column) =>
    rows.map((row) => Number(row.at(column))),
  );
  return {
    symbol: path,
    time: rows.map((row) => timeOf(row[0], row.length === 7 ? row[1] : undefined)),
    open,
    high,
    low,
    close,
    volume,
  };
}

describe.runIf(hasReference)("the original program's output", () => {
  it('is matched on IBM, in first bar, count, least, greatest and mean', () => {
    const [{ values }] = computeVariables(read('data/tssb/ibm/vars.txt'), [barsIn('data/tssb/ibm/ibm.txt')]).markets;
    const summaries = values.map((series) => {
      const xs = present(series);
      return [series.indexOf(xs[0]), xs.length, Math.min(...xs), Math.max(...xs), average(xs)];
    });
    const expected = [
      [100, 900, -49.986, 48.338, -2.184],
      [19, 981, -49.22, 49.636, 1.331],
      [250, 748, -4.032, 4.057, -0.042],
    ];
    expect(summaries).toEqual(expected.map((row) => row.map((value) => expect.closeTo(value, 3))));
    expect(values[0].filter((_, t) => values.every((series) => !Number.isNaN(series[t])))).toHaveLength(748);
  });

  it('is matched to 1e-4 on all 8,143 × 3 values of CLOSE MINUS MOVING AVERAGE', () => {
    const bars = barsIn('data/tssb/btc/BTC.txt');
    const [{ values }] = computeVariables(read('data/tssb/btc/vars.txt'), [bars]).markets;
    const errors = table('data/tssb/btc/cmma.csv')
      .slice(1)
      .flatMap(([date, clock, ...expected]) => {
        const t = bars.time.indexOf(timeOf(date, clock));
        return expected.map((value, i) => Math.abs(values[i][t] - Number(value)));
      });
    expect(errors).toHaveLength(8143 * 3);
    expect(Math.max(...errors)).toBeLessThan(1e-4);
  });

  it.each([
    ['spot-values.csv', 18, (_: string, expected: string) => (/\.\d{3}$/.test(expected) ? 5e-4 : 1e-4)],
    // The skewness is legible to two decimals only.
    ['more-spot-values.csv', 90, (definition: string) => (definition.includes('SKEWNESS') ? 0.011 : 6e-4)],
  ])('is matched on each value of %s', (file, count, toleranceOf) => {
    const bars = barsIn('data/tssb/btc/BTC.txt');
    const spots = table(`data/tssb/btc/${file}`).slice(1);
    for (const [date, clock, ...words] of spots) {
      const expected = words.pop()!;
      const definition = words.join(' ');
      const actual = valuesOf(definition, [bars])[0][bars.time.indexOf(timeOf(date, clock))];
      expect(Math.abs(actual - Number(expected)), definition).toBeLessThan(toleranceOf(definition, expected));
    }
    expect(spots).toHaveLength(count);
  });
});

/** The range that the last modifier leaves. */
function rangeOf(definition: string, ofFamily: string) {
  if (/IQRANGE|STDDEV/.test(definition)) return '≥ 0';
  if (/!|SCALE|NORMALIZE|POOLED (SKEWNESS|KURTOSIS)/.test(definition)) return '±50';
  if (/CENTER|ABSRATIO .* [1-9]\d*$/.test(definition)) return 'any';
  if (/MAHALANOBIS/.test(definition)) return '≥ 0';
  if (/ABSRATIO/.test(definition)) return '2/9…1';
  return /MINUS INDEX/.test(definition) ? '±100' : ofFamily;
}

describe.runIf(hasReference)('real lists on nine real markets', () => {
  const catalogue = new Map(listFamilies().map((family) => [family.name, family]));

  it.each([
    ['all-families.var', 178, 151, ['INTRA_RET']],
    ['vars-futures.txt', 74, 34, []],
    ['vars-trend-volatility.txt', 15, 8, []],
  ])('%s has values within their ranges', (list, count, families, empty) => {
    const load = (name: string) => barsIn(`data/markets/${name}`);
    const markets = readdirSync(referencePath('data/markets'))
      .filter((name) => !/SPX|VIX/.test(name))
      .map(load);
    const computed = computeVariables(read(`data/tssb/${list}`), markets, {
      indexes: ['SPX.txt', 'VIX.txt'].map(load),
    });
    expect([
      markets.length,
      computed.variables.length,
      new Set(computed.variables.map(({ family }) => family)).size,
    ]).toEqual([9, count, families]);
    for (const { values } of computed.markets) {
      expect(computed.variables.filter((_, i) => values[i].every(Number.isNaN)).map(({ name }) => name)).toEqual(empty);
      for (const [i, { definition, family }] of computed.variables.entries()) {
        const parameters = definition.match(/[\d.]+/g)?.map(Number) ?? [];
        expect(outsideOf(rangeOf(definition, catalogue.get(family)!.range), parameters, values[i]), definition).toEqual(
          [],
        );
      }
    }
  });
});

describe.runIf(hasReference)('the catalogue', () => {
  it("has the specification's signatures, first bars, ranges, inputs, standings and flags", () => {
    const tables = read('spec/indicators.md').split('## 5. ')[1].split('## 7. ')[0].split('### ');
    const rows = tables.flatMap((section) =>
      section
        .split('\n')
        .filter((line) => line.startsWith('| `'))
        .map((line) => {
          const [signature, limits, , first, rangeOrAhead, inputs, standing] = line
            .slice(1)
            .split('|')
            .map((cell) => cell.trim());
          const flags = limits + section.split('\n')[0];
          const target = section.startsWith('6');
          return {
            signature: signature.slice(1, -1),
            first,
            [target ? 'ahead' : 'range']: rangeOrAhead,
            inputs,
            standing,
            target,
            future: target || flags.includes('**future**'),
            indexModifiers: !flags.includes('**noidx**'),
            cleaning: flags.includes('**path**') ? 'bar' : 'window',
          };
        }),
    );
    expect(listFamilies()).toMatchObject(rows);
  });
});
