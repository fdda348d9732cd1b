// Most rows share their date and price with no other. Two bits a bucket find those, so that they need no grouping.
import type { Sale } from '../../method/sale.ts';

const BUCKETS_A_ROW = 16;

/** Mixes a sale's year, month, day and price. Sales with different results have a different date or price. */
function hashOfDateAndPrice({ date, price }: Sale): number {
  let bits = price | 0;
  for (let at = 2; at < date.length; at++) bits = Math.imul(bits ^ date.charCodeAt(at), 0x01000193);
  return (bits ^ (bits >>> 15)) >>> 0;
}

/** Returns a test that is true of every sale that shares its date and price, and of about one in sixteen others. */
export function crowdingOf(rows: readonly { sale: Sale }[]): (sale: Sale) => boolean {
  const buckets = BUCKETS_A_ROW * rows.length + 1;
  const [once, twice] = [0, 1].map(() => new Uint8Array((buckets >>> 3) + 1));
  for (const { sale } of rows) {
    const bucket = hashOfDateAndPrice(sale) % buckets;
    const [byte, bit] = [bucket >>> 3, 1 << (bucket & 7)];
    twice[byte] |= once[byte] & bit;
    once[byte] |= bit;
  }
  return (sale) => {
    const bucket = hashOfDateAndPrice(sale) % buckets;
    return (twice[bucket >>> 3] & (1 << (bucket & 7))) !== 0;
  };
}
