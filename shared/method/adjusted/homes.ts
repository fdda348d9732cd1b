import type { Sale } from '../sale.ts';
import { clamp } from '../tpl/shape.ts';

/** Size is ln(area ÷ this), so a home of this many square feet has no size effect. */
const USUAL_AREA = 1700;
/** Homes under 487 or over 5,934 square feet count as those sizes: a curve should not be trusted past its data. */
const SIZE_LIMIT = 1.25;

/** What was sold on each workday, one day after another in flat arrays. */
export interface Homes {
  /** ln ppsf, rising within each day. */
  logs: Float64Array;
  sizes: Float64Array;
  /** A place in `zoneNames`, or its length for a sale with no zone. */
  zones: Int32Array;
  /** Where each day begins, and then where the last one ends. */
  starts: Int32Array;
  /** Sorted, so that a sum over a window's zones runs in one order whatever lies outside the window. */
  zoneNames: string[];
}

export function homesOf(days: readonly (readonly Sale[])[]): Homes {
  const names = new Set<string>();
  const starts = new Int32Array(days.length + 1);
  for (const [day, sales] of days.entries()) {
    starts[day + 1] = starts[day] + sales.length;
    for (const { zone } of sales) if (zone) names.add(zone);
  }
  const zoneNames = [...names].sort();
  const places = new Map(zoneNames.map((name, place) => [name, place]));
  const count = starts[days.length];
  const homes = { logs: new Float64Array(count), sizes: new Float64Array(count), zones: new Int32Array(count) };
  for (const [day, sales] of days.entries()) {
    sales
      .map(({ price, area, zone = '' }) => ({
        log: Math.log(price / area),
        size: clamp(Math.log(area / USUAL_AREA), -SIZE_LIMIT, SIZE_LIMIT),
        zone: places.get(zone) ?? zoneNames.length,
      }))
      .sort((a, b) => a.log - b.log || a.size - b.size || a.zone - b.zone)
      .forEach(({ log, size, zone }, rank) => {
        homes.logs[starts[day] + rank] = log;
        homes.sizes[starts[day] + rank] = size;
        homes.zones[starts[day] + rank] = zone;
      });
  }
  return { ...homes, starts, zoneNames };
}

/** Keeps effects and baskets small enough to store, however many zones a file names. */
const MAX_ZONES = 1000;

/** The zones that have at least `least` of these sales, in order of name. Past the limit, the smallest are left out. */
export function zonesWith({ zones, starts, zoneNames }: Homes, least: number): number[] {
  const counts = new Int32Array(zoneNames.length + 1);
  for (let at = starts[0], end = starts[starts.length - 1]; at < end; at++) counts[zones[at]]++;
  return [...zoneNames.keys()]
    .filter((zone) => counts[zone] >= least)
    .sort((a, b) => counts[b] - counts[a] || a - b)
    .slice(0, MAX_ZONES)
    .sort((a, b) => a - b);
}
