import { directionalMovement } from './adx.ts';
import { daubechies } from './daubechies.ts';
import { distribution } from './distribution.ts';
import { information } from './entropy.ts';
import type { Family, Topic } from './family.ts';
import { followThrough } from './fti.ts';
import { indexRelation } from './index-relation.ts';
import { morlet } from './morlet.ts';
import { oscillators } from './oscillators.ts';
import { position } from './position.ts';
import { futureReturns } from './returns.ts';
import { stretches } from './stretches.ts';
import { support } from './support.ts';
import { trend } from './trend.ts';
import { volatility } from './volatility.ts';
import { volumeFlow } from './volume.ts';

export const TOPICS: readonly Topic[] = [
  trend,
  oscillators,
  directionalMovement,
  volatility,
  distribution,
  volumeFlow,
  information,
  morlet,
  daubechies,
  followThrough,
  indexRelation,
  position,
  support,
  futureReturns,
  stretches,
];

export const FAMILIES: ReadonlyMap<string, Family> = new Map(
  TOPICS.flatMap(({ families }) => families.map((family) => [family.name, family])),
);

export const isTarget = (family: Family): boolean =>
  TOPICS.some(({ targets, families }) => targets && families.includes(family));

export const readsFuture = (family: Family): boolean => family.ahead !== undefined;
