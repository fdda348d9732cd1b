import type { Sale } from '../method/sale.ts';

/** A sales file of these MSAs. Nothing is quoted, so a name may hold no comma. */
export function csvOf(markets: Record<string, Sale[]>): string {
  const rows = Object.entries(markets).flatMap(([msa, sales]) =>
    sales.map(({ date, price, area, id, zone }) => [msa, date, price, area, id, zone].join(',')),
  );
  return ['msa,date,price,sqft,id,zone', ...rows, ''].join('\n');
}
