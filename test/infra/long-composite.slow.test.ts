import { afterAll, beforeAll, expect, test } from 'vitest';
import { compositesOf } from '../../shared/composites/composite.ts';
import { updateComposite } from '../../shared/composites/update-composite.ts';
import { parseSettings } from '../../shared/settings.ts';
import { simulated } from '../local-stack.ts';
import { isWrite, refusal, startFaultyStack, type FaultyStack } from './faults.ts';

// Each of these dates is in a batch of its own.
const DATES = Array.from({ length: 8 }, (_, year) => `${2011 + year}-07-11`).filter((date) => !date.startsWith('2015'));
const settingsOf = (east: number) => ({ method: { minWindowSales: 1 }, composites: { both: { east, west: 1 } } });
let stack: FaultyStack;
beforeAll(async () => {
  stack = await startFaultyStack(settingsOf(1));
});
afterAll(() => stack.remove());

const salesAt = (level: number) => DATES.flatMap((date, seed) => simulated(date, date, { seed, level }));
const rowsOf = (msa: string, view: string) => stack.list(`v1/msas/${msa}/index?view=${view}`);

/** Lets each try of the composites' Lambda write two days, as if its time then ran out. Gives the dates written. */
function cutShort() {
  const written: string[] = [];
  let left = 2;
  stack.faults.intercept = async (call, proceed) => {
    const date = /"value#both"\},"sk":\{"S":"([\d-]+)/.exec(String(call.body))?.[1];
    if (!date || !isWrite(call)) return proceed();
    if (left-- > 0) return (written.push(date), proceed());
    left = 2;
    return refusal(call);
  };
  return written;
}

// These run in order, on one composite.
test('a composite that no one try can finish is computed and published by the tries together', async () => {
  const computed = cutShort();
  await stack.drop({ east: salesAt(200), west: salesAt(400) });
  expect(computed).toEqual(DATES);

  const published = cutShort();
  expect(await stack.publish()).toContain(`both: ${DATES.length} values made official`);
  expect(published).toEqual(DATES);
  const rows = await rowsOf('both', 'default');
  expect(rows.map(({ date, status }) => [date, status])).toEqual(DATES.map((date) => [date, 'official']));
  expect(rows.at(-1).referenceDates).toEqual(DATES.slice(-5));
});

test('weights that come back, after others failed part of the way, give their values again', async () => {
  const indexes = async () => (await rowsOf('unpublished', 'latest')).map(({ index }) => index);
  const update = (east: number) =>
    updateComposite(stack.table, { ...compositesOf(parseSettings(settingsOf(east)))[0], id: 'unpublished' });
  await update(1);
  const before = await indexes();
  stack.faults.intercept = async (call, proceed) =>
    call.operation === 'UpdateItem' && call.body.includes(`"sk":{"S":"${DATES[2]}"}`) ? refusal(call) : proceed();
  await expect(update(9)).rejects.toThrow('A test refused');
  expect(await indexes()).not.toEqual(before);

  stack.faults.intercept = undefined;
  await update(1);
  expect(await indexes()).toEqual(before);
});
