// One workday of the 25 largest and of all 393 simulated MSAs, on the real state machines: a drop of the day's sales
// with late ones for the weeks before, and a publication. The 25 are run again with their year stored by daily drops.
// To run one alone: `node test/bench/scale.bench.ts 25 daily`.
import { addDays } from '../../shared/calendar/days.ts';
import { startFaultyStack } from '../infra/faults.ts';
import { countCall, countWork, noUsage, printBill } from './cost.ts';
import { dropOn, idOf, storeYear, THROUGH, TODAY, volumeOf } from './stored-year.ts';
import { target } from './target.ts';

const WORKDAYS_A_MONTH = 21;

async function measure(count: number, isDaily = false) {
  const ranks = Array.from({ length: count }, (_, rank) => rank);
  const weights = Object.fromEntries(ranks.slice(0, 25).map((rank) => [idOf(rank), volumeOf(rank)]));
  const stack = await startFaultyStack({ composites: { 'simulated top': weights } });
  try {
    await storeYear(stack, ranks, isDaily);
    const composites = stack.lambda('composites');
    await composites.invoke({ publication: { run: 'earlier', through: addDays(THROUGH, -1) } });
    console.log(
      `\nA first year of the composite of 25, computed and published: ${composites.usage.totalMs.toFixed(0)} ms`,
    );
    const usage = noUsage();
    countWork(usage, stack, -1);
    let peakBytes = 0;
    stack.faults.intercept = async (call, proceed) => {
      const reply = await proceed();
      countCall(usage, call, reply);
      peakBytes = Math.max(peakBytes, process.memoryUsage.rss());
      return reply;
    };
    const daily = dropOn(TODAY, ranks);
    await stack.drop(daily);
    stack.rules.fireSchedule(new Date(`${TODAY}T14:00:00Z`));
    await stack.executions.idle();
    countWork(usage, stack);

    console.log(
      `${count} MSAs${isDaily ? ', after a year of daily drops' : ''}: ${Object.values(daily).flat().length} sales in the drop`,
    );
    for (const [
      at,
      { status, startDate, stopDate, output, historyEvents, largestPayloadBytes },
    ] of stack.executions.all.entries()) {
      if (status !== 'SUCCEEDED') throw new Error(`A run ended as ${status}`);
      const done = JSON.parse(output!).msas.reduce(
        (sum: number, one: { fitted?: number; official: number }) => sum + (one.fitted ?? one.official),
        0,
      );
      console.log(
        `${at === 0 ? 'The drop fitted' : 'The publication fixed'} ${done} values in ${(stopDate! - startDate).toFixed(0)} s`,
      );
      target('events in its history', historyEvents!, { atMost: 25_000 });
      target('its largest payload', largestPayloadBytes! / 1024, { atMost: 256 }, ' KiB');
    }
    console.log(`Peak memory of the whole local stack: ${(peakBytes / 1e6).toFixed(0)} MB`);
    const dollars = printBill(usage, WORKDAYS_A_MONTH);
    if (count === 25) target('dollars a month', dollars, { atMost: 5 });
    else console.log(`$${dollars.toFixed(2)} a month`);
  } finally {
    await stack.remove();
  }
}

const [count, daily] = process.argv.slice(2);
if (count) await measure(Number(count), daily === 'daily');
else {
  await measure(25);
  await measure(25, true);
  await measure(393);
}
