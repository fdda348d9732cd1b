// Counts what AWS would bill for the local stack's work, and prices it for us-east-1.
import type { AwsCall } from '../../infra/local/aws-call.ts';
import type { Reply } from '../../infra/local/http.ts';
import type { TestStack } from '../local-stack.ts';

const PRICES = {
  'Lambda GB-seconds': 0.0000133334,
  'Lambda requests': 0.2 / 1e6,
  'state transitions': 0.025 / 1e3,
  'DynamoDB write units': 0.625 / 1e6,
  'DynamoDB read units': 0.125 / 1e6,
  'S3 puts': 0.005 / 1e3,
  'S3 gets': 0.0004 / 1e3,
};
export type Usage = Record<keyof typeof PRICES, number>;

export const noUsage = () => Object.fromEntries(Object.keys(PRICES).map((name) => [name, 0])) as Usage;

/** An item's size is taken as that of its JSON, which is a little more than DynamoDB counts. */
export function countCall(usage: Usage, { caller, service, operation, method, body }: AwsCall, reply: Reply) {
  if (caller === 'local') return;
  if (service === 's3') usage[method === 'GET' ? 'S3 gets' : 'S3 puts']++;
  if (service !== 'dynamodb') return;
  if (/^(Get|Query)/.test(operation)) usage['DynamoDB read units'] += Math.ceil(reply.body.length / 4096);
  else usage['DynamoDB write units'] += Math.ceil(Math.max(body.length, reply.body.length) / 1024);
}

/** Adds the functions' time and the runs' transitions so far, or with a `sign` of −1 takes them away. */
export function countWork(usage: Usage, { lambdas, executions }: TestStack, sign = 1) {
  for (const { usage: used, resource } of lambdas) {
    usage['Lambda GB-seconds'] += (sign * used.totalMs * resource.properties.MemorySize) / 1024 / 1000;
    usage['Lambda requests'] += sign * used.invocations;
  }
  for (const { transitions = 0 } of executions.all) usage['state transitions'] += sign * transitions;
}

/** Prints each line of the bill for `times` as much, and returns the total in dollars. */
export function printBill(usage: Usage, times: number) {
  const lines = Object.entries(usage).map(([name, count]) => ({
    name,
    count,
    dollars: times * count * PRICES[name as keyof Usage],
  }));
  for (const { name, count, dollars } of lines)
    console.log(`  ${Math.round(count)} ${name} a day: $${dollars.toFixed(2)} a month`);
  return lines.reduce((sum, { dollars }) => sum + dollars, 0);
}
