// Which sales count, said as plainly as it can be. Every sale here has an id.
import type { Sale } from '../../shared/method/sale.ts';

export interface ModelDrop {
  source: string;
  kind: 'plain' | 'replace' | 'correct';
  sales: Sale[];
  /** Whether it has been admitted or released, and not retracted. */
  counts: boolean;
}

const isSame = (a: Sale, b: Sale) => a.id === b.id && a.date === b.date;

/** `drops` are in the order in which they were sent. */
export function salesThatCount(drops: ModelDrop[]) {
  const inForce = drops.filter(({ counts }) => counts);
  const isReplaced = ({ date }: Sale, source: string, place: number) =>
    inForce
      .slice(place + 1)
      .some(
        (later) =>
          later.kind === 'replace' &&
          later.source === source &&
          later.sales.some((sale) => sale.date <= date) &&
          later.sales.some((sale) => sale.date >= date),
      );
  let reports = inForce.flatMap(({ kind, sales, source }, place) =>
    kind === 'correct' ? [] : sales.filter((sale) => !isReplaced(sale, source, place)).map((sale) => ({ sale, place })),
  );
  for (const [place, { kind, sales }] of inForce.entries()) {
    for (const row of kind === 'correct' ? sales : []) {
      const named = reports.filter((report) => report.place < place && isSame(report.sale, row));
      const prices = new Set(named.map(({ sale }) => sale.price));
      if (prices.size !== 1) continue;
      reports = reports.map((report) =>
        isSame(report.sale, row) && prices.has(report.sale.price) ? { ...report, sale: row } : report,
      );
    }
  }
  return [...new Map(reports.map(({ sale }) => [`${sale.id} ${sale.date} ${sale.price}`, sale])).values()];
}
