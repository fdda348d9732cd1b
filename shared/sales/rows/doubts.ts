import type { Sale } from '../../method/sale.ts';

const SAMPLE = 1000;
const ENOUGH_SALES = 50;
/** Dollars a square foot. Wider than the median of any US market since 1950. */
const [LEAST_PPSF, MOST_PPSF] = [5, 10_000];

/** Notes on sales that break no rule, but together look misread. */
export function doubtsAbout(sales: readonly Sale[]): string[] {
  if (sales.length < ENOUGH_SALES) return [];
  const doubts: string[] = [];
  const step = Math.ceil(sales.length / SAMPLE);
  const sample = sales.filter((_, at) => at % step === 0).map(({ price, area }) => price / area);
  const typical = sample.sort((a, b) => a - b)[sample.length >> 1];
  if (typical < LEAST_PPSF || typical > MOST_PPSF) {
    doubts.push(
      `a typical sale is $${Number(typical.toPrecision(3))} a square foot. Check the columns and their units`,
    );
  }
  if (sales.every(({ date }) => date.endsWith('-01')) && sales.some(({ date }) => date !== sales[0].date)) {
    doubts.push('every sale is dated the first of a month, so the true days seem to be missing');
  }
  return doubts;
}
