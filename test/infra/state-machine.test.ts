import { expect, test } from 'vitest';
import { LocalStateMachine } from '../../infra/local/state-machine.ts';

const machineOf = (state: object) => new LocalStateMachine(JSON.stringify({ StartAt: 'A', States: { A: state } }), []);

test('a Task with no local Lambda is refused, even inside a Map', () => {
  const task = { Type: 'Task', Resource: 'arn:aws:lambda:us-east-1:000000000000:function:other', End: true };
  const map = { Type: 'Map', ItemProcessor: { StartAt: 'B', States: { B: task } }, End: true };
  expect(() => machineOf(map)).toThrow('not a local Lambda');
});

test('JSONata is refused', () => {
  expect(() => machineOf({ Type: 'Pass', QueryLanguage: 'JSONata', End: true })).toThrow('JSONata');
});

test('a run fails when its state passes 256 KiB', async () => {
  const machine = machineOf({ Type: 'Pass', End: true });
  const run = (bytes: number) => machine.start('run', JSON.stringify('x'.repeat(bytes - 2))).ending;
  expect(await run(256 * 1024)).toMatchObject({ status: 'SUCCEEDED' });
  expect(await run(256 * 1024 + 1)).toMatchObject({ status: 'FAILED', error: 'States.DataLimitExceeded' });
});
