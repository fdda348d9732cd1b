// Writes test/fixtures/store-N for the present format, if there is none: `node test/store-fixture.ts`.
// A fixture is never rewritten, since it stands for what users have stored. Its sales are simulated.
import { cpSync, existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { FORMAT } from '../shared/store/format.ts';
import { idInFailure, inCents, simulated, startStack, type TestStack } from './local-stack.ts';

export const FIXTURES = join(import.meta.dirname, 'fixtures');
export const FIXTURE_SETTINGS = { method: { minWindowSales: 10 }, composites: { both: { east: 2, west: 1 } } };

/** The API's answers that every later version must still give. It may add fields. */
export async function answersOf({ list }: TestStack, time: string) {
  const paths = ['east', 'west', 'both'].flatMap((msa) =>
    ['index', 'index?view=latest', `index?as_of=${time}`, 'parameters', 'days/2021-03-05/vintages'].map(
      (route) => `v1/msas/${msa}/${route}`,
    ),
  );
  return Object.fromEntries(await Promise.all(paths.map(async (path) => [path, await list(path)])));
}

async function writeFixture(directory: string) {
  const stack = await startStack(FIXTURE_SETTINGS);
  const [east, west] = [1, 2].map((seed) => simulated('2021-03-01', '2021-03-10', { seed, zones: 3 }));
  await stack.drop({ east, west });
  await stack.publish(undefined, '2021-03-08');
  const time = new Date().toISOString();
  await stack.drop({ east: simulated('2021-03-05', '2021-03-05', { seed: 3 }) }, { replace: true });
  await stack.retract(await stack.drop({ west: simulated('2021-03-04', '2021-03-04', { seed: 4 }) }));
  const held = await stack.drop({ west: inCents(west) }).catch(idInFailure);
  const answers = await answersOf(stack, time);
  await stack.close();
  const filter = (path: string) => !/(LOG(\.old)?|LOCK|cdk\.out|lambda\.log|events\.jsonl)$/.test(path);
  cpSync(stack.dataDirectory, join(directory, 'data'), { recursive: true, filter });
  writeFileSync(join(directory, 'expected.json'), `${JSON.stringify({ time, held, answers })}\n`);
  stack.folder.remove();
}

if (import.meta.main) {
  const directory = join(FIXTURES, `store-${FORMAT}`);
  if (existsSync(directory)) throw new Error(`${directory} exists`);
  await writeFixture(directory);
}
