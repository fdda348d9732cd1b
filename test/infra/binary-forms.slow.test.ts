import { expect, test } from 'vitest';
import { DEFAULT_METHOD_SETTINGS } from '../../shared/method/method-settings.ts';
import { simulated, startStack } from '../local-stack.ts';
import { scratch } from '../run-cli.ts';
import { observationsOf, served } from '../served.ts';
import { parquetOf, xlsOf } from '../shared/sales/binary-files.ts';

const method = { ...DEFAULT_METHOD_SETTINGS, minWindowSales: 20 };
const sales = simulated('2021-03-01', '2021-03-31').map(({ date, price, area }) => ({ date, price, area }));
const files = {
  parquet: parquetOf({
    date: sales.map(({ date }) => new Date(date)),
    price: sales.map(({ price }) => price),
    sqft: sales.map(({ area }) => area),
  }),
  xls: xlsOf({ Sales: [['date', 'price', 'sqft'], ...sales.map(({ date, price, area }) => [date, price, area])] }),
};

test('the Lambdas read Parquet and xls when they are dropped, and when they are screened again', async () => {
  const folder = scratch();
  let stack = await startStack({ method }, {}, folder);
  async function expectServed(expected: typeof sales) {
    for (const msa of Object.keys(files)) {
      expect(await served(stack.list, msa, '?view=latest')).toMatchObject(observationsOf(msa, expected, method));
    }
  }
  try {
    for (const [msa, content] of Object.entries(files)) {
      expect(await stack.ppsf('drop', folder.write(`sales.${msa}`, content), '--msa', msa)).toMatchObject({ code: 0 });
    }
    await expectServed(sales);

    await stack.close();
    stack = await startStack({ method, screening: { nominalPrice: 170_000 } }, {}, folder);
    const kept = sales.filter(({ price }) => price > 170_000);
    expect(kept.length).toBeLessThan(sales.length - 10);
    expect(await stack.ppsf('drops', 'rescreen')).toMatchObject({ code: 0 });
    await expectServed(kept);
  } finally {
    await stack.remove();
  }
});
