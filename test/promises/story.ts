// What an operator does to make a release's store, and the questions that are then put to it. The sales are simulated.
// It goes through the command and the API alone, so that any release can play it.
import pMap from 'p-map';
import { globSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Sale } from '../../shared/method/sale.ts';
import { csvOf } from '../../shared/simulation/file.ts';
import { inCents, simulated } from '../local-stack.ts';
import type { ppsf, scratch } from '../run-cli.ts';

export const RELEASES = join(import.meta.dirname, '../fixtures/releases');

export const STORY_SETTINGS = {
  method: { minWindowSales: 10, basketDays: 3 },
  composites: { both: { east: 2, west: 1 } },
};

/** A copy of ppsf, with its local stack up. */
export interface Running {
  ppsf: typeof ppsf;
  url: (path: string) => string;
  dataDirectory: string;
  folder: ReturnType<typeof scratch>;
}

/** What the questions need to know of one telling of the story. */
export interface Told {
  /** A time between the publication and the corrections. */
  time: string;
  apiKey: string;
  used: string;
  held: string;
}

/** JSON is parsed, and CSV is text. */
export type Answers = Record<string, unknown>;

const [east, west] = [1, 2].map((seed) => simulated('2021-03-01', '2021-03-12', { seed, zones: 3 }));
export const FIRST_FILE = csvOf({ east, west });
const VARIABLES = 'TREND: CLOSE TO CLOSE\nSTRENGTH: RSI 3\n';

async function run({ ppsf }: Running, args: string[], exitCode = 0) {
  const { stdout, stderr, code } = await ppsf(...args);
  if (code !== exitCode) throw new Error(`ppsf ${args.join(' ')} exited with ${code}: ${stderr}`);
  return { stdout, stderr };
}

/** Goes on from a stack that has taken `FIRST_FILE`. */
export async function tellStory(running: Running): Promise<Told> {
  const operate = (args: string[], exitCode?: number) =>
    run(running, [...args, '--local', running.dataDirectory], exitCode);
  async function drop(markets: Record<string, Sale[]>, flags: string[] = [], exitCode = 0) {
    const path = running.folder.write('later.csv', csvOf(markets));
    const { stdout, stderr } = await operate(['drop', path, ...flags], exitCode);
    return /\d{8}-\d{6}-\w+/.exec(stdout + stderr)![0];
  }
  await operate(['publish', '--through', '2021-03-09']);
  const time = new Date().toISOString();
  const corrected = east
    .filter(({ date }) => date === '2021-03-05')
    .map((sale, place) => ({ ...sale, price: sale.price + (place < 2 ? 25_000 : 0) }));
  const used = await drop({ east: corrected.slice(0, -1) }, ['--replace']);
  await operate([
    'drops',
    'retract',
    await drop({ west: simulated('2021-03-04', '2021-03-04', { seed: 4, zones: 3 }) }),
  ]);
  await operate(['variables', 'set', running.folder.write('list.txt', VARIABLES)]);
  const apiKey = (await operate(['partners', 'add', 'acme', '--unthrottled'])).stdout.trim();
  return { time, apiKey, used, held: await drop({ west: inCents(west) }, [], 1) };
}

const answerOf = (text: string): unknown => (/^[[{]/.test(text) ? JSON.parse(text) : text);

async function ask(questions: string[], answer: (question: string) => Promise<string>): Promise<Answers> {
  const entryOf = async (question: string) => [question, answerOf(await answer(question))];
  return Object.fromEntries(await pMap(questions, entryOf, { concurrency: 2 }));
}

/** What is stored. Every later release must say the same, though it may add fields and columns. */
export async function askOfStore(running: Running, { time, apiKey, used, held }: Told) {
  const ofSeries = ['index', 'index?view=latest', 'index?as_of=TIME', 'parameters', 'days/2021-03-05'];
  const ofEast = ['index?period=week&change=true', 'index?change=true', 'days/2021-03-05/vintages', 'indicators'];
  const routes = [
    ...['east', 'west', 'both'].flatMap((msa) => ofSeries.map((route) => `v1/msas/${msa}/${route}`)),
    ...ofEast.map((route) => `v1/msas/east/${route}`),
    'v1/msas',
    'v1/latest',
  ];
  const asCsv = routes
    .filter((route) => !/west|both|view|as_of/.test(route))
    .map((route) => `${route}${route.includes('?') ? '&' : '?'}format=csv`);
  const commands = [
    ...['status', 'drops list', 'partners list'].map((command) => `ppsf ${command} --format json`),
    ...['USED', 'HELD', 'USED --rejected'].map((drop) => `ppsf drops show ${drop}`),
  ];
  return ask([...routes, ...asCsv, ...commands], async (question) => {
    const filled = question.replace('TIME', time).replace('USED', used).replace('HELD', held);
    if (filled.startsWith('ppsf')) {
      return (await run(running, [...filled.split(' ').slice(1), '--local', running.dataDirectory])).stdout;
    }
    const response = await fetch(running.url(filled), { headers: { 'x-api-key': apiKey } });
    if (!response.ok) throw new Error(`${filled} gave ${response.status}: ${await response.text()}`);
    return response.text();
  });
}

/** What is worked out afresh. A later release must give the same fields and columns, whatever their figures. */
export async function askOfFiles(running: Running) {
  const paths: Record<string, string> = {
    SALES: running.folder.write('year.csv', csvOf({ east: simulated('2020-01-02', '2021-02-26', { salesPerDay: 4 }) })),
    LIST: running.folder.write('list.txt', VARIABLES),
  };
  const commands = [
    'check SALES --format json',
    'evaluate SALES --from 2021-01-04 --format json',
    ...['json', 'csv'].flatMap((format) => [
      `index SALES --from 2021-02-22 --format ${format}`,
      `indicators LIST --markets INDEX --format ${format}`,
    ]),
  ];
  paths.INDEX = running.folder.write(
    'index.csv',
    (await run(running, ['index', paths.SALES, '--from', '2021-02-15', '--format', 'csv'])).stdout,
  );
  return ask(
    commands.map((command) => `ppsf ${command}`),
    async (question) => {
      const args = question.split(' ').map((word) => paths[word] ?? word);
      return (await run(running, args.slice(1))).stdout;
    },
  );
}

/** The newest bulletin in its two forms, and the event that told of it. */
export function lastBulletin({ dataDirectory }: Running): Answers {
  const read = (pattern: string) => readFileSync(globSync(join(dataDirectory, pattern)).sort().at(-1)!, 'utf8');
  return {
    'a bulletin as CSV': read('s3/buckets/*/objects/bulletins/*/*.csv.data'),
    'a bulletin as JSON': JSON.parse(read('s3/buckets/*/objects/bulletins/*/*.json.data')),
    "a bulletin's event": JSON.parse(read('events.jsonl').trim().split('\n').at(-1)!),
  };
}
