import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { expect, onTestFinished, test } from 'vitest';
import { simulated, startStack } from '../local-stack.ts';
import { BIN } from '../run-cli.ts';

/** util-linux's `script` gives a command a terminal. */
const hasScript = spawnSync('script', ['--version']).status === 0;

test.runIf(hasScript)(
  "on a terminal, a series' first publication shows its plan and asks, and a later one does not",
  async () => {
    const stack = await startStack({ method: { minWindowSales: 5 } });
    onTestFinished(() => stack.remove());
    await stack.drop({ town: simulated('2021-03-01', '2021-03-05') });
    async function publish(through: string, answer: string) {
      const command = `'${process.execPath}' '${BIN}' publish --through ${through} --local '${stack.dataDirectory}'`;
      const child = spawn('script', ['--quiet', '--return', '--command', command, '/dev/null'], { env: process.env });
      let screen = '';
      child.stdout.on('data', (chunk) => {
        screen += chunk;
        if (String(chunk).includes('[y/N]')) child.stdin.write(`${answer}\n`);
      });
      const [code] = await once(child, 'close');
      const rows = await stack.list('v1/msas/town/index');
      return { code, screen, official: rows.filter(({ status }) => status === 'official').length };
    }
    const plan = expect.stringContaining('town: 3 values would become official, 2021-03-01 to 2021-03-03');
    expect(await publish('2021-03-03', '')).toEqual({ code: 1, screen: plan, official: 0 });
    expect(await publish('2021-03-03', 'y')).toEqual({ code: 0, screen: plan, official: 3 });
    expect(await publish('2021-03-05', 'n')).toEqual({
      code: 0,
      screen: expect.not.stringContaining('[y/N]'),
      official: 5,
    });
  },
);
