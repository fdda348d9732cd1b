import { SFNClient } from '@aws-sdk/client-sfn';
import type { Command } from 'commander';
import { type Address, readAddress } from '../infra/local/data-directory.ts';
import { offlineEnvironment } from '../infra/local/environment.ts';
import { type Outputs, outputsSchema } from '../infra/outputs.ts';
import { InputError, UsageError } from '../shared/errors.ts';
import { Bucket } from '../shared/store/bucket.ts';
import type { Store } from '../shared/store/store.ts';
import { Table } from '../shared/store/table.ts';

export interface TargetFlags {
  local?: string;
  stack?: string;
}

/** A running stack. Past this point the commands do not know whether it is local or deployed. */
export interface Target extends Store {
  outputs: Outputs;
  stepFunctions: SFNClient;
  /** For the client of any other service. */
  clientConfig: { endpoint?: string };
  /** How often to ask whether a run has ended. */
  pollMs: number;
}

export function addTargetOptions(command: Command): Command {
  return command
    .option('--local <dir>', 'the data folder of a running `ppsf local`')
    .option('--stack <name>', 'a deployed stack, such as ppsf-prod, reached with your AWS credentials and region');
}

function targetOf(outputs: Outputs, pollMs: number, config: { endpoint?: string } = {}): Target {
  return {
    outputs,
    pollMs,
    clientConfig: config,
    table: new Table(outputs.TableName, config),
    bucket: new Bucket(outputs.BucketName, config),
    stepFunctions: new SFNClient(config),
  };
}

/** From here on this process has dummy credentials, and cannot reach a real account. */
export function localTarget({ endpoint, outputs }: Address): Target {
  const offline = offlineEnvironment(endpoint);
  for (const name of Object.keys(process.env)) if (!(name in offline)) Reflect.deleteProperty(process.env, name);
  Object.assign(process.env, offline);
  return targetOf(outputs, 100, { endpoint });
}

async function deployedTarget(name: string): Promise<Target> {
  const { CloudFormationClient, DescribeStacksCommand } = await import('@aws-sdk/client-cloudformation');
  const { Stacks } = await new CloudFormationClient().send(new DescribeStacksCommand({ StackName: name }));
  const named = (Stacks?.[0].Outputs ?? []).map(({ OutputKey, OutputValue }) => [OutputKey, OutputValue]);
  const outputs = outputsSchema.safeParse(Object.fromEntries(named));
  if (!outputs.success) throw new InputError(`The stack ${name} lacks ppsf's outputs. Is it a ppsf stack?`);
  return targetOf(outputs.data, 1000);
}

export async function connect({ local, stack }: TargetFlags): Promise<Target> {
  if (local !== undefined && stack === undefined) return localTarget(readAddress(local));
  if (stack !== undefined && local === undefined) return deployedTarget(stack);
  throw new UsageError('Give either --local DIR or --stack NAME');
}

/** The end of a command's help. */
export const stackExample = (command: string): string => `\nExample:\n  ppsf ${command} --stack ppsf-prod`;
