// One workday of the 25 largest and then of all 393 simulated MSAs, on the real state machines: a drop of the day's
// sales with late ones for the weeks before, and a publication. Give a number to run that many alone.
// The stored year's sales go through the real ingest. Its values are copies of one fitted row: fitting 98,000 is slow.
import { BatchWriteItemCommand, DynamoDBClient } from '@aws-sdk/client-dynamodb';
import { addDays, dateOf, dayOf, workdaysIn } from '../../shared/publication/calendar.ts';
import { DEFAULT_METHOD_SETTINGS as settings } from '../../shared/publication/method-settings.ts';
import { csvOf } from '../../shared/simulation/file.ts';
import { updateSeries } from '../../shared/store/series.ts';
import { startFaultyStack, type FaultyStack } from '../infra/faults.ts';
import { simulated } from '../local-stack.ts';
import { observationsOf } from '../served.ts';
import { countCall, countWork, noUsage, printBill } from './cost.ts';
import { target } from './target.ts';

const [FIRST, TODAY] = ['2023-03-01', '2024-03-06'];
const THROUGH = addDays(TODAY, -63);
const WORKDAYS_A_MONTH = 21;
const MSAS_A_FILE = 100;

/** Sales a workday by rank: 800 in the largest and 7 in the smallest, and about 3 million a year in all. */
const volumeOf = (rank: number) => 800 / (1 + rank) ** 0.8;
const idOf = (rank: number) => `simulated-${rank + 1}`;
const marketOf = (rank: number, from: string, to: string, share: number, seed: number) =>
  simulated(from, to, { seed, salesPerDay: share * volumeOf(rank), zones: Math.ceil(volumeOf(rank) / 3) });

async function storeValues({ address: { endpoint, outputs }, table }: FaultyStack, msas: string[]) {
  const client = new DynamoDBClient({ endpoint });
  const observation = observationsOf('filler', simulated('2021-01-04', '2021-01-29')).at(-1);
  const days = workdaysIn({ from: dayOf(FIRST), to: dayOf(TODAY) - 1 });
  const [at, hash] = [new Date().toISOString(), '0'.repeat(64)];
  for (const msa of msas) {
    const requests = days.map(dateOf).map((date) => {
      const content = {
        observation: { ...observation, msa, date },
        fit: { settings, windowHash: hash },
        attachment: hash,
      };
      const vintage = { vintage: 1, at, sequence: 1, cause: { kind: 'refit' }, ...content };
      const official = { S: JSON.stringify({ at, run: hash, reference: null, vintage }) };
      const key = { pk: { S: `value#${msa}` }, sk: { S: date }, format: { N: '1' } };
      const row = {
        date: { S: date },
        sequence: { N: '1' },
        vintage: { N: '1' },
        inputs: { S: hash },
        latest: { S: JSON.stringify(vintage) },
      };
      return { PutRequest: { Item: { ...key, ...row, ...(date < THROUGH && { official }) } } };
    });
    while (requests.length > 0) {
      await client.send(new BatchWriteItemCommand({ RequestItems: { [outputs.TableName]: requests.splice(0, 25) } }));
    }
    await updateSeries(table, msa, {
      fitted: 1,
      live: true,
      published: { sequence: 1, through: addDays(THROUGH, -1), at },
    });
  }
}

async function storeYear(stack: FaultyStack, ranks: number[]) {
  const invoke = (name: string, event: object) => stack.lambda(name).invoke(event);
  const events: object[] = [];
  stack.faults.route = (event) => events.push(event);
  for (let first = 0; first < ranks.length; first += MSAS_A_FILE) {
    const markets = ranks
      .slice(first, first + MSAS_A_FILE)
      .map((rank) => [idOf(rank), marketOf(rank, FIRST, addDays(TODAY, -1), 1, rank)]);
    await stack.bucket.upload(`drops/year-${first}.csv`, csvOf(Object.fromEntries(markets)), 'text/csv');
    await invoke('ingest', events.at(-1)!);
  }
  stack.faults.route = undefined;
  await storeValues(stack, ranks.map(idOf));
  await invoke('indicators', {});
}

async function measure(count: number) {
  const ranks = Array.from({ length: count }, (_, rank) => rank);
  const weights = Object.fromEntries(ranks.slice(0, 25).map((rank) => [idOf(rank), volumeOf(rank)]));
  const stack = await startFaultyStack({ composites: { 'simulated top': weights } });
  try {
    await storeYear(stack, ranks);
    const composites = stack.lambda('composites');
    await composites.invoke({ publication: { run: 'earlier', through: addDays(THROUGH, -1) } });
    const usage = noUsage();
    countWork(usage, stack, -1);
    let peakBytes = 0;
    stack.faults.intercept = async (call, proceed) => {
      const reply = await proceed();
      countCall(usage, call, reply);
      peakBytes = Math.max(peakBytes, process.memoryUsage.rss());
      return reply;
    };
    const daily = ranks.map((rank) => [
      idOf(rank),
      [
        ...marketOf(rank, TODAY, TODAY, 1, 1000 + rank),
        ...marketOf(rank, addDays(THROUGH, 1), addDays(TODAY, -1), 0.02, 2000 + rank),
      ],
    ]);
    await stack.drop(Object.fromEntries(daily));
    stack.rules.fireSchedule(new Date(`${TODAY}T14:00:00Z`));
    await stack.executions.idle();
    countWork(usage, stack);

    console.log(`\n${count} MSAs, with ${daily.flatMap(([, sales]) => sales).length} sales in the drop`);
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

for (const count of process.argv[2] ? [Number(process.argv[2])] : [25, 393]) await measure(count);
