// Starting and following Step Functions runs.
import { DescribeExecutionCommand, paginateListExecutions, StartExecutionCommand } from '@aws-sdk/client-sfn';
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { messageOfCaught } from '../../shared/drops/run-failure.ts';
import { parseSettings, type Settings } from '../../shared/settings.ts';
import { PpsfError } from '../../shared/support/errors.ts';
import type { Target } from './target.ts';

export interface EndedRun {
  input: unknown;
  output?: unknown;
  /** Why it failed, if it did. */
  failure?: string;
}

/** S3 events usually arrive within seconds. */
const START_TIMEOUT_MS = 5 * 60_000;

async function followRun({ stepFunctions, pollMs }: Target, executionArn: string): Promise<EndedRun> {
  for (;;) {
    const run = await stepFunctions.send(new DescribeExecutionCommand({ executionArn }));
    const input: unknown = JSON.parse(run.input ?? '{}');
    if (run.status === 'SUCCEEDED') return { input, output: JSON.parse(run.output ?? 'null') };
    if (run.status !== 'RUNNING') {
      return { input, failure: messageOfCaught({ Error: run.error ?? String(run.status), Cause: run.cause }) };
    }
    await sleep(pollMs);
  }
}

/** Starts a run and returns its output, or throws why it failed. */
export async function runToEnd(
  target: Target,
  stateMachineArn: string,
  input: object,
  name: string = randomUUID(),
): Promise<unknown> {
  // With a name, the SDK's retry of this call cannot start a second run.
  const start = new StartExecutionCommand({ stateMachineArn, name, input: JSON.stringify(input) });
  const { output, failure } = await followRun(target, String((await target.stepFunctions.send(start)).executionArn));
  if (failure !== undefined) throw new PpsfError(failure);
  return output;
}

/** The settings that the stack's Lambdas have. */
export async function readSettings(target: Target): Promise<Settings> {
  const output = await runToEnd(target, target.outputs.DropMachineArn, { action: 'settings' });
  return parseSettings((output as { answer: unknown }).answer);
}

async function* newestRuns({ stepFunctions }: Target, stateMachineArn: string): AsyncGenerator<string> {
  for await (const page of paginateListExecutions({ client: stepFunctions, pageSize: 50 }, { stateMachineArn })) {
    for (const { executionArn } of page.executions ?? []) if (executionArn) yield executionArn;
  }
}

/** Calls `upload`, which returns a key, and follows the run that the key's event starts. */
export async function followUpload(target: Target, machine: string, upload: () => Promise<string>): Promise<EndedRun> {
  const before = (await newestRuns(target, machine).next()).value as string | undefined;
  const key = await upload();
  const seen = new Set<string>();
  for (const deadline = Date.now() + START_TIMEOUT_MS; Date.now() < deadline;) {
    await sleep(target.pollMs);
    for await (const executionArn of newestRuns(target, machine)) {
      if (executionArn === before) break;
      if (seen.has(executionArn)) continue;
      seen.add(executionArn);
      const { input } = await target.stepFunctions.send(new DescribeExecutionCommand({ executionArn }));
      if (input?.includes(key.slice(key.lastIndexOf('/') + 1))) return followRun(target, executionArn);
    }
  }
  throw new PpsfError(`${key} is in the bucket, but no run has started for it after 5 minutes`);
}
