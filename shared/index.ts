// The package's public library. A name that is exported here is kept for good.
export { InputError } from './errors.ts';
export { computeIndex, cumulative, density, quantile, recomputeValues, sample } from './library.ts';
export type { DensityParameters, IndexOptions } from './library.ts';
export type { MethodSettings } from './publication/method-settings.ts';
export { METHOD_VERSION } from './publication/observation.ts';
export type { AdjustedParameters, Flag, Observation } from './publication/observation.ts';
export type { Values } from './publication/values.ts';
export type { Sale } from './sales/sale.ts';
export type { TplParameters } from './tpl/shape.ts';
