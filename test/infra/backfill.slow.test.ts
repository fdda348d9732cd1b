import { expect, onTestFinished, test } from 'vitest';
import { DEFAULT_METHOD_SETTINGS } from '../../shared/method/method-settings.ts';
import { simulated } from '../local-stack.ts';
import { observationsOf, served } from '../served.ts';
import { startFaultyStack } from './faults.ts';

// `npm run bench -- backfill` does this with 500 sales on every workday.
test('a backfill of 25 years goes on across invocations when time runs short, and fits each day once', async () => {
  const stack = await startFaultyStack({}, { timeoutsMs: { fit: 10_000 } });
  onTestFinished(() => stack.remove());
  // Slow writes make the deadline bite on any machine.
  stack.faults.intercept = async ({ operation, body }, proceed) => {
    if (operation === 'UpdateItem' && body.includes('value#')) await new Promise((resolve) => setTimeout(resolve, 400));
    return proceed();
  };
  const years = Array.from({ length: 25 }, (_, year) => 2000 + year);
  const dates = years.flatMap((year) => ['02', '04', '06', '08', '10', '12'].map((month) => `${year}-${month}-15`));
  const sales = dates.flatMap((date, seed) => simulated(date, date, { seed, salesPerDay: 500 }));
  await stack.drop({ long: sales });

  const expected = observationsOf('long', sales, DEFAULT_METHOD_SETTINGS);
  const [{ changed }] = JSON.parse(stack.executions.all[0].output!).msas;
  expect(stack.lambda('fit').usage.invocations).toBeGreaterThan(1);
  expect(changed).toBe(expected.length);
  expect(await served(stack.list, 'long')).toMatchObject(expected);
});
