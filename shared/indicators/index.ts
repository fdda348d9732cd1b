// The public entry, `ppsf/indicators`. A name exported here is kept for good.
export type { Bars } from './bars.ts';
export { listFamilies, type FamilyDescription } from './catalogue.ts';
export { checkVariables, type ComputeOptions } from './check.ts';
export { computeVariables, type Computed, type MarketValues } from './compute.ts';
export { IndicatorError, VariableListError, type Problem } from './errors.ts';
export { parseVariables, type Variable, type VariableList } from './language/parse-list.ts';
export { LIMITS } from './limits.ts';
