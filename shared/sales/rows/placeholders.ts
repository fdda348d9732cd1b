import type { Candidate } from './outcome.ts';

/**
 * How many different sales show that a value identifies none of them: any value, one that is on most rows, and a
 * deed with no digit, which is then a kind of deed such as `WD`.
 */
const SALES = { any: 100, onMostRows: 8, deedInWords: 3 };
const ENOUGH_ROWS = 20;

/** FNV-1a. */
function hash(text: string): number {
  let bits = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) bits = Math.imul(bits ^ text.charCodeAt(at), 0x01000193);
  return bits >>> 0;
}

/** The count of each value that occurs `least` times, and of a few others. Hashes spare a map of every value. */
function frequentValues<Item>(
  items: readonly Item[],
  valueOf: (item: Item) => string | undefined,
  least: number,
): Map<string, number> {
  const buckets = new Uint8ClampedArray(4 * items.length + 1);
  const bucketOf = new Uint32Array(items.length);
  const counts = new Map<string, number>();
  items.forEach((item, at) => {
    const value = valueOf(item);
    if (value !== undefined) buckets[(bucketOf[at] = hash(value) % buckets.length)]++;
  });
  items.forEach((item, at) => {
    const value = buckets[bucketOf[at]] >= least ? valueOf(item) : undefined;
    if (value !== undefined) counts.set(value, (counts.get(value) ?? 0) + 1);
  });
  return counts;
}

/** The ids or deeds that stand on too many different sales. */
export function overusedValues(candidates: readonly Candidate[], role: 'id' | 'deed'): Set<string> {
  const valueOf = ({ sale, deed }: Candidate): string | undefined => (role === 'id' ? sale.id : deed);
  const rows = frequentValues(candidates, valueOf, role === 'id' ? SALES.onMostRows : SALES.deedInWords);
  const suspects = new Map<string | undefined, { value: string; limit: number; sales: Set<string> }>();
  rows.forEach((count, value) => {
    const usual = count > candidates.length / 2 ? SALES.onMostRows : SALES.any;
    const limit = role === 'deed' && !/\d/.test(value) ? SALES.deedInWords : usual;
    if (count >= limit) suspects.set(value, { value, limit, sales: new Set() });
  });
  for (const candidate of suspects.size > 0 ? candidates : []) {
    const suspect = suspects.get(valueOf(candidate));
    const { date, price } = candidate.sale;
    if (suspect && suspect.sales.size < suspect.limit) suspect.sales.add(`${date} ${price}`);
  }
  return new Set([...suspects.values()].flatMap(({ value, limit, sales }) => (sales.size >= limit ? value : [])));
}

/** Whether the ids only count the rows. Another export would give the same sale another number. */
export function areRowNumbers(candidates: readonly Candidate[]): boolean {
  return (
    candidates.length >= ENOUGH_ROWS &&
    [0, 1].some((first) => candidates.every(({ sale, row }) => (sale.id ?? '0') === String(row + first)))
  );
}
