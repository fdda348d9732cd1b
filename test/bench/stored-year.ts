// A year of simulated MSAs in a local stack. Its sales go through the real ingest. Its values are copies of one fitted
// row: fitting 98,000 is slow.
import { BatchWriteItemCommand, DynamoDBClient } from '@aws-sdk/client-dynamodb';
import { addDays, dateOf, dayOf, workdaysIn } from '../../shared/calendar/days.ts';
import { DEFAULT_METHOD_SETTINGS as settings } from '../../shared/method/method-settings.ts';
import { csvOf } from '../../shared/simulation/file.ts';
import { readLedger } from '../../shared/store/ledger.ts';
import { updateSeries } from '../../shared/store/series.ts';
import type { FaultyStack } from '../infra/faults.ts';
import { simulated } from '../local-stack.ts';
import { observationsOf } from '../served.ts';

const FIRST = '2023-03-01';
export const TODAY = '2024-03-06';
export const THROUGH = addDays(TODAY, -63);
const YEAR = workdaysIn({ from: dayOf(FIRST), to: dayOf(TODAY) - 1 }).map(dateOf);
/** A day's drop also brings this share of a day's sales for each of the days before. */
const LATE = { share: 0.02, days: 62 };
const MSAS_A_FILE = 100;

/** Sales a workday by rank: 800 in the largest and 7 in the smallest, and about 3 million a year in all. */
export const volumeOf = (rank: number) => 800 / (1 + rank) ** 0.8;

export const idOf = (rank: number) => `simulated-${rank + 1}`;

const marketOf = (rank: number, from: string, to: string, share: number, seed: number) =>
  simulated(from, to, { seed, salesPerDay: share * volumeOf(rank), zones: Math.ceil(volumeOf(rank) / 3) });

/** One day's drop, at `share` of the usual volume. */
export function dropOn(date: string, ranks: number[], share = 1) {
  const seed = 1000 * (1 + 2 * (dayOf(TODAY) - dayOf(date)));
  const salesOf = (rank: number) => [
    ...marketOf(rank, date, date, share, seed + rank),
    ...marketOf(rank, addDays(date, -LATE.days), addDays(date, -1), share * LATE.share, seed + 1000 + rank),
  ];
  return Object.fromEntries(ranks.map((rank) => [idOf(rank), salesOf(rank)]));
}

/** The year's files: one for every hundred MSAs, or one for each workday. They hold about as many sales either way. */
function* filesOf(ranks: number[], isDaily: boolean) {
  if (isDaily) {
    for (const date of YEAR) yield dropOn(date, ranks, 1 / (1 + (LATE.share * LATE.days * 250) / 365));
    return;
  }
  for (let first = 0; first < ranks.length; first += MSAS_A_FILE) {
    const some = ranks.slice(first, first + MSAS_A_FILE);
    yield Object.fromEntries(some.map((rank) => [idOf(rank), marketOf(rank, FIRST, addDays(TODAY, -1), 1, rank)]));
  }
}

async function storeValues({ address: { endpoint, outputs }, table }: FaultyStack, msas: string[]) {
  const client = new DynamoDBClient({ endpoint });
  const observation = observationsOf('filler', simulated('2021-01-04', '2021-01-29')).at(-1);
  const [at, hash] = [new Date().toISOString(), '0'.repeat(64)];
  for (const msa of msas) {
    const requests = YEAR.map((date) => {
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
    const sequence = (await readLedger(table, msa)).length;
    await updateSeries(table, msa, {
      fitted: sequence,
      live: true,
      published: { sequence, through: addDays(THROUGH, -1), at },
    });
  }
}

export async function storeYear(stack: FaultyStack, ranks: number[], isDaily: boolean) {
  const events: object[] = [];
  stack.faults.route = (event) => events.push(event);
  for (const markets of filesOf(ranks, isDaily)) {
    await stack.bucket.upload(`drops/${events.length}.csv`, csvOf(markets), 'text/csv');
    const { msas } = (await stack.lambda('ingest').invoke(events.at(-1))) as { msas: object[] };
    if (msas.length === 0) throw new Error('A drop of the stored year was held');
  }
  stack.faults.route = undefined;
  await storeValues(stack, ranks.map(idOf));
  await stack.lambda('indicators').invoke({});
}
