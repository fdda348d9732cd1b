import { SFNClient } from '@aws-sdk/client-sfn';
import type { Address } from '../../infra/local/data-directory.ts';
import { offlineEnvironment } from '../../infra/local/environment.ts';
import { outputsSchema, type Outputs } from '../../infra/outputs.ts';
import { Bucket } from '../../shared/store/bucket.ts';
import type { Store } from '../../shared/store/store.ts';
import { Table } from '../../shared/store/table.ts';
import { InputError, messageOf } from '../../shared/support/errors.ts';

/** A running stack. Past this point the commands do not know whether it is local or deployed. */
export interface Target extends Store {
  outputs: Outputs;
  stepFunctions: SFNClient;
  /** For the client of any other service. */
  clientConfig: { endpoint?: string };
  /** How often to ask whether a run has ended. */
  pollMs: number;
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

export async function deployedTarget(name: string): Promise<Target> {
  const { CloudFormationClient, DescribeStacksCommand } = await import('@aws-sdk/client-cloudformation');
  const described = new CloudFormationClient().send(new DescribeStacksCommand({ StackName: name }));
  const { Stacks } = await described.catch((cause: unknown) => {
    const advice = 'Check its name, and your AWS credentials and region.';
    throw new InputError(`Cannot find the stack ${name} (${messageOf(cause)}). ${advice}`, { cause });
  });
  const named = (Stacks?.[0].Outputs ?? []).map(({ OutputKey, OutputValue }) => [OutputKey, OutputValue]);
  const outputs = outputsSchema.safeParse(Object.fromEntries(named));
  if (!outputs.success) throw new InputError(`The stack ${name} lacks ppsf's outputs. Is it a ppsf stack?`);
  return targetOf(outputs.data, 1000);
}
