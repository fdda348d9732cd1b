// Why a stage left a market with no value at all, in words for whoever wrote the list.
import type { CheckedBars } from './bars.ts';
import type { Cross, Definition, History, Joint } from './language/definition.ts';
import type { Market } from './market.ts';
import type { Series } from './maths/series.ts';
import { REMOVED } from './stages/clean.ts';
import { fewestMarkets } from './stages/cross.ts';
import { barsReadBy } from './stages/family-values.ts';
import { commonRows, timesNeededBy } from './stages/joint.ts';

export const isEmpty = (values: Series): boolean => !values.some(Number.isFinite);

const countOf = (values: Series): number => values.filter(Number.isFinite).length;
const nameOf = ({ kind }: Cross): string => (kind === 'RANK' ? 'a rank' : `POOLED ${kind}`);

/** A cause that no further bars would mend. It is given before any other. */
export function whyTooFewMarkets({ joint, cross }: Definition, markets: number): string | undefined {
  if (markets > 1) return undefined;
  const stage = joint?.kind ?? (cross && fewestMarkets(cross, markets) > 1 ? nameOf(cross) : undefined);
  return stage && `${stage} needs two markets or more, and there is only one`;
}

/** `values` are the family's on `market`. `index` is index 1. */
export function whyNoFamilyValue(
  { family, parameters }: Definition,
  values: Series,
  market: Market,
  index?: Market,
): string {
  if (values.includes(REMOVED)) return 'CLEAN RAW DATA removed every value';
  const { length } = barsReadBy(family, market, index);
  if (length === 0 && market.length > 0 && family.inputs.includes('V'))
    return `${family.name} reads volume, and no bar has any`;
  const ahead = family.ahead?.[1](parameters) ?? 0;
  const needed = family.first[1](parameters) + 1 + (Number.isFinite(ahead) ? ahead : 0);
  const bars = 'relate' in family ? 'bars in common with the index' : 'bars';
  return length < needed
    ? `${family.name} needs ${needed} ${bars}, and has ${length}`
    : `${family.name} is not defined on any of these bars: see its formula`;
}

/** `ofIndex` is why the family has no value on the index's own bars, if it has none. */
export const whyNoIndexValue = (symbol: string, ofIndex: string | undefined): string =>
  ofIndex ? `on the index ${symbol}, ${ofIndex}` : `the index ${symbol} has no value at the times that it needs`;

/** `input` is what the stage was given for each market. */
export function whyNoJointValue(joint: Joint, markets: CheckedBars[], input: Series[]): string {
  const times = markets.map(({ time }) => time);
  const { rows } = commonRows(times, input);
  const needed = timesNeededBy(joint);
  if (rows.length < needed) {
    const counts = input.map(countOf);
    const [least, most] = [Math.min(...counts), Math.max(...counts)];
    const shortest = least < most ? `; ${markets[counts.indexOf(least)].symbol} has the fewest values` : '';
    return `${joint.kind} needs ${needed} times at which all ${markets.length} markets have a value, and has ${rows.length}${shortest}`;
  }
  const cleaned = input.some((values) => values.includes(REMOVED)) ? ' that CLEAN RAW DATA leaves' : '';
  const fault = joint.kind === 'MAHALANOBIS' ? 'one market is constant or a combination of others' : 'no market varies';
  return `${joint.kind} has no usable window: in any${cleaned}, ${fault}`;
}

export const whyNoHistoryValue = ({ kind, n }: History): string =>
  `${kind} needs values on ${n + 1} bars in a row, and has fewer`;

export const whyNoCrossValue = (cross: Cross, markets: number): string =>
  `${nameOf(cross)} needs values from ${fewestMarkets(cross, markets)} of the ${markets} markets at one time, and has fewer`;

export const WHY_NO_RESIDUAL = 'the filter series has no value where the target has one';
