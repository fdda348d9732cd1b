// Plants bulk deeds in each real market, with no deed column, and counts those found and the honest sales merged.
import { group } from 'd3-array';
import type { Sale } from '../../shared/method/sale.ts';
import { readSalesFile } from '../../shared/sales/read.ts';
import { csvOf } from '../../shared/simulation/file.ts';
import { seededRandom } from '../../shared/simulation/random.ts';
import { REAL_SETS, realSalesPath } from '../real-sales.ts';
import { hasReference } from '../reference.ts';
import { scratch } from '../run-cli.ts';
import { target } from './target.ts';

const SIZES = [3, 5, 10, 30, 200];
const DEEDS_OF_A_SIZE = 20;

/** A deed's homes are copies of real ones of one zone and year, each with the price of them all. */
function plant(sales: Sale[], size: number, random: () => number, name: string): Sale[] {
  const pick = (some: Sale[]) => some[Math.floor(random() * some.length)];
  const { date, zone } = pick(sales);
  const near = sales.filter((sale) => sale.zone === zone && sale.date.slice(0, 4) === date.slice(0, 4));
  const homes = Array.from({ length: size }, () => pick(near));
  const price = homes.reduce((sum, home) => sum + home.price, 1);
  return homes.map(({ area, id }, at) => ({ date, price, area, zone, id: id && `${name}-${at}` }));
}

const folder = scratch();
for (const set of hasReference ? REAL_SETS : []) {
  const [{ sales }] = (await readSalesFile(realSalesPath(set), { bulk: 'keep' })).markets;
  const random = seededRandom(1);
  const deeds = SIZES.flatMap((size) =>
    Array.from({ length: DEEDS_OF_A_SIZE }, (_, at) => plant(sales, size, random, `${size}-${at}`)),
  );
  const read = await readSalesFile(folder.write('planted.csv', csvOf({ msa: [...sales, ...deeds.flat()] })));
  const left = group(read.markets[0].sales, ({ date, price }) => `${date} ${price}`);
  const rowsOf = ([{ date, price }]: Sale[]) => left.get(`${date} ${price}`)?.length ?? 0;
  const shares = SIZES.map(
    (size) => `${size} homes ${deeds.filter((deed) => deed.length === size && rowsOf(deed) === 1).length}`,
  );
  const merged = sales.length - (read.accepted - deeds.reduce((sum, deed) => sum + rowsOf(deed), 0));
  console.log(`${set}: of ${DEEDS_OF_A_SIZE} deeds each, found ${shares.join(', ')}`);
  console.log(
    `  ${merged} of its own ${sales.length} sales were merged: ${((100 * merged) / sales.length).toFixed(3)}%`,
  );
  if (set.startsWith('seattle'))
    target("Seattle's own sales that were merged", (100 * merged) / sales.length, { atMost: 0.05 }, '%');
}
folder.remove();
