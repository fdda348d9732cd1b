// Whether a drop's sales lie where the MSA's never have.
import { rollup } from 'd3-array';
import type { Sale } from '../../method/sale.ts';

/** A drop is foreign when at least so many of its zoned sales, and such a share of them, are in new zones. */
const FOREIGN = { sales: 3, share: 0.6 };
/** A few new zones are normal. It is held only if chance would give so many this rarely. */
const CHANCE = 1e-4;

export interface ForeignZones {
  sales: number;
  of: number;
  examples: string[];
}

/** Undefined when the sales lie in known zones, or when either side has too few zoned sales to tell. */
export function foreignZones(fresh: readonly Sale[], known: readonly Sale[]): ForeignZones | undefined {
  const zonesOf = (sales: readonly Sale[]): string[] => sales.flatMap(({ zone }) => zone ?? []);
  const [zoned, history] = [zonesOf(fresh), zonesOf(known)];
  const counts = rollup(
    history,
    ({ length }) => length,
    (zone) => zone,
  );
  const foreign = zoned.filter((zone) => !counts.has(zone));
  if (foreign.length < Math.max(FOREIGN.sales, FOREIGN.share * zoned.length)) return undefined;
  // Good and Turing: the next sale is in a new zone about as often as past sales were alone in theirs.
  const usual = ([...counts.values()].filter((count) => count === 1).length + 1) / (history.length + 1);
  const share = foreign.length / zoned.length;
  // Hoeffding's bound on the chance of so large a share.
  const divergence =
    share * Math.log(share / usual) + (share < 1 ? (1 - share) * Math.log((1 - share) / (1 - usual)) : 0);
  if (share <= usual || Math.exp(-zoned.length * divergence) > CHANCE) return undefined;
  return { sales: foreign.length, of: zoned.length, examples: [...new Set(foreign)].slice(0, 3) };
}
