// 25 years of one simulated MSA at 500 sales a day, through the real state machine, with a short timeout on the fit.
import { appendFileSync } from 'node:fs';
import { dropFile } from '../../cli/stack/send.ts';
import { csvOf } from '../../shared/simulation/file.ts';
import { simulated, startStack } from '../local-stack.ts';
import { target } from './target.ts';

const TIMEOUT_SECONDS = 60;

const stack = await startStack({}, { timeoutsMs: { fit: TIMEOUT_SECONDS * 1000 } });
try {
  const path = stack.folder.write('sales.csv', csvOf({}));
  for (let year = 2000; year < 2025; year++) {
    const long = simulated(`${year}-01-01`, `${year}-12-31`, { seed: year, salesPerDay: 500, zones: 100 });
    appendFileSync(path, csvOf({ long }).replace(/.*\n/, ''));
  }
  const started = performance.now();
  console.log((await dropFile(stack, path, {})).replace(/.*, /, ''));
  const [{ fitted }] = JSON.parse(stack.executions.all[0].output!).msas;
  const { invocations, longestMs } = stack.lambda('fit').usage;
  console.log(
    `${fitted} days in ${((performance.now() - started) / 1000).toFixed(0)} s, over ${invocations} invocations`,
  );
  target('the longest invocation, as a share of its timeout', longestMs / 1000 / TIMEOUT_SECONDS, { atMost: 0.95 });
} finally {
  await stack.remove();
}
