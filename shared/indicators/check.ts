// Whether a list suits the markets, and fits the limits. It looks at counts alone, so it is quick.
import type { Bars } from './bars.ts';
import type { Problem } from './errors.ts';
import { indexReadBy, type Definition } from './language/definition.ts';
import { SPARE_TIMES } from './language/parse-definition.ts';
import { definitionOf, type Variable } from './language/parse-list.ts';
import { LIMITS } from './limits.ts';
import { jointCost } from './stages/joint.ts';

export interface ComputeOptions {
  /** Reference series, INDEX1 first. They get no values, and take no part in stages across markets. */
  indexes?: readonly (Bars | undefined)[];
  /** CLEAN RAW DATA: a close under this fraction of the one before, or over its inverse, is suspect. */
  clean?: number;
  /** The most work to take on, in place of `LIMITS.steps`. */
  maxSteps?: number;
}

/** Steps for one bar of a family or a stage whose cost does not grow with its window. */
const PLAIN_COST = 200;

type Fault = [column: number, message: string];

function faultsOf(
  variable: Variable,
  definition: Definition,
  markets: readonly Bars[],
  options: ComputeOptions,
): Fault[] {
  const { index, joint, residual } = definition;
  const faults: Fault[] = [];
  const number = indexReadBy(definition);
  if (number && !options.indexes?.[number - 1]) {
    faults.push([index?.column ?? variable.column, `${variable.name} reads index ${number}, which was not declared`]);
  }
  if (joint && joint.n < markets.length + SPARE_TIMES) {
    faults.push([
      joint.column,
      `over ${markets.length} markets, ${joint.kind} needs N ≥ ${markets.length + SPARE_TIMES}; got ${joint.n}`,
    ]);
  }
  if (residual && !markets.some(({ filter }) => filter)) {
    faults.push([residual.column, 'RESIDUAL needs a filter series, and none was given']);
  }
  return faults;
}

/** Estimated steps for each definition. */
function costsOf(definitions: Definition[], markets: readonly Bars[], bars: number): number[] {
  const shortest = markets.reduce((least, { time }) => Math.min(least, time.length), bars);
  const done = new Set<string>();
  return definitions.map(({ family, parameters, joint, history, cross }) => {
    const repeated = family.sharesWork && done.has(parameters.join());
    if (family.sharesWork) done.add(parameters.join());
    const perBar =
      PLAIN_COST * [family, history, cross].filter(Boolean).length + (repeated ? 0 : (family.cost?.(parameters) ?? 0));
    return bars * perBar + (joint ? Math.max(0, shortest - joint.n + 1) * jointCost(joint, markets.length) : 0);
  });
}

/**
 * The problems for which `computeVariables` would refuse these variables: an index that was not declared, a joint
 * stage too short for the number of markets, no filter series, or too much work. Each is on its variable's line.
 */
export function checkVariables(
  variables: readonly Variable[],
  markets: readonly Bars[],
  options: ComputeOptions = {},
): Problem[] {
  const definitions = variables.map(definitionOf);
  const problemAt = ({ line, family }: Variable, [column, message]: Fault): Problem => ({
    line,
    column,
    message,
    nearestFamily: family,
  });
  const problems = variables.flatMap((variable, i) =>
    faultsOf(variable, definitions[i], markets, options).map((fault) => problemAt(variable, fault)),
  );

  const bars = markets.reduce((total, { time }) => total + time.length, 0);
  if (variables.length * bars > LIMITS.values) {
    const variable = variables[Math.floor(LIMITS.values / bars)];
    const message = `${variables.length} variables on ${bars} bars pass the limit of ${LIMITS.values} values here; split the list`;
    problems.push(problemAt(variable, [variable.column, message]));
  }

  const costs = costsOf(definitions, markets, bars);
  const steps = costs.reduce((total, cost) => total + cost, 0);
  const { maxSteps = LIMITS.steps } = options;
  if (!(steps <= maxSteps) && variables.length > 0) {
    const most = Math.max(...costs);
    const variable = variables[costs.indexOf(most)];
    const [all, limit, own] = [steps, maxSteps, most].map((count) => count.toExponential(1));
    const message = `the list would take about ${all} steps, and the limit is ${limit}; ${variable.name} takes the most, ${own}`;
    problems.push(problemAt(variable, [variable.column, message]));
  }
  return problems;
}
