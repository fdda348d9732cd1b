import { checkBars, type Bars, type CheckedBars } from './bars.ts';
import { checkVariables, type ComputeOptions } from './check.ts';
import { IndicatorError, VariableListError } from './errors.ts';
import type { Selection } from './families/family.ts';
import type { Definition } from './language/definition.ts';
import { definitionOf, parseVariables, type Variable } from './language/parse-list.ts';
import { LIMITS } from './limits.ts';
import { Market } from './market.ts';
import { missing, zip, type Series } from './maths/series.ts';
import { REMOVED, suspectTimes } from './stages/clean.ts';
import { acrossMarkets } from './stages/cross.ts';
import { familyValues, minusIndex, onTimes, type Source } from './stages/family-values.ts';
import { againstHistory } from './stages/history.ts';
import { jointValues } from './stages/joint.ts';

export interface MarketValues {
  symbol: string;
  /** For each variable, one value for each of the market's bars. NaN is missing, and none is infinite. */
  values: Float64Array[];
  /** For each `PURIFIED INDEX` variable that has values here. */
  selections: (Selection & { variable: string })[];
}

export interface Computed {
  variables: readonly Variable[];
  /** In the order given. */
  markets: MarketValues[];
}

function variablesOf(list: string | readonly Variable[]): readonly Variable[] {
  if (typeof list !== 'string') return list;
  const { variables, errors } = parseVariables(list);
  if (errors.length > 0) throw new VariableListError(errors);
  return variables;
}

function checkSettings(markets: readonly Bars[], { indexes = [], clean }: ComputeOptions): void {
  if (clean !== undefined && !(clean > 0 && clean < 1)) {
    throw new IndicatorError(`Expected CLEAN RAW DATA to be over 0 and under 1, got ${clean}`);
  }
  if (indexes.length > LIMITS.indexes) {
    throw new IndicatorError(`Expected at most ${LIMITS.indexes} indexes, got ${indexes.length}`);
  }
  const symbols = new Set<string>();
  for (const { symbol } of markets) {
    if (symbols.has(symbol)) throw new IndicatorError(`The market ${symbol} is given twice`);
    symbols.add(symbol);
  }
}

/** Runs the family and the index modifier market by market, so that only one market's working series are held. */
function firstStages(
  variables: readonly Variable[],
  definitions: Definition[],
  markets: CheckedBars[],
  { indexes = [], clean }: ComputeOptions,
): MarketValues[] {
  const sourceOf = (bars: CheckedBars): Source => {
    const market = new Market(bars);
    return { market, suspects: clean === undefined ? missing(0) : suspectTimes(market, clean) };
  };
  const references = indexes.map((bars) => bars && sourceOf(checkBars(bars)));
  const onIndexes = definitions.map((definition) => {
    const source = definition.index && references[definition.index.number - 1];
    return source && { time: source.market.time, values: familyValues(definition, source) };
  });
  return markets.map((bars) => {
    const source = sourceOf(bars);
    const selections: MarketValues['selections'] = [];
    const values = definitions.map((definition, i) => {
      const ofIndex = onIndexes[i] && onTimes(bars.time, onIndexes[i].time, onIndexes[i].values);
      if (ofIndex && definition.index?.kind === 'IS') return ofIndex;
      const own = familyValues(definition, source, references[0], (selection) => {
        selections.push({ variable: variables[i].name, ...selection });
      });
      return ofIndex ? minusIndex(own, ofIndex) : own;
    });
    return { symbol: bars.symbol, values, selections };
  });
}

function laterStages(
  { joint, history, cross, residual }: Definition,
  markets: CheckedBars[],
  input: Series[],
  cleaned: boolean,
): Series[] {
  const times = markets.map(({ time }) => time);
  let values = input;
  if (joint) values = jointValues(joint, times, values);
  else if (cleaned) values = values.map((x) => x.map((value) => (value === REMOVED ? NaN : value)));
  if (history) values = values.map((x) => againstHistory(history, x));
  if (cross) values = acrossMarkets(cross, times, values);
  if (!residual) return values;
  return markets.map(({ filter }, i) =>
    zip(values[i], filter ?? missing(values[i].length), (target, forecast) =>
      Number.isFinite(forecast) ? target - forecast : NaN,
    ),
  );
}

/**
 * Computes a variable list, given as text or as parsed, on every market.
 * Throws a `VariableListError` for the list and an `IndicatorError` for bad bars or options, before any work is done.
 */
export function computeVariables(
  list: string | readonly Variable[],
  markets: readonly Bars[],
  options: ComputeOptions = {},
): Computed {
  const variables = variablesOf(list);
  checkSettings(markets, options);
  const problems = checkVariables(variables, markets, options);
  if (problems.length > 0) throw new VariableListError(problems);

  const checked = markets.map(checkBars);
  const definitions = variables.map(definitionOf);
  const results = firstStages(variables, definitions, checked, options);
  for (const [i, definition] of definitions.entries()) {
    const finished = laterStages(
      definition,
      checked,
      results.map(({ values }) => values[i]),
      options.clean !== undefined,
    );
    results.forEach(({ values }, market) => (values[i] = finished[market]));
  }
  return { variables, markets: results };
}
