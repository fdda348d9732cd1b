// `--stack`, with the local stack's services behind a stand-in for CloudFormation and STS.
import { text } from 'node:stream/consumers';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { listen, type Listener } from '../../../infra/local/http.ts';
import { csvOf } from '../../../shared/simulation/file.ts';
import { simulated, startStack, type TestStack } from '../../local-stack.ts';
import { ppsf } from '../../run-cli.ts';

const CALLER = 'arn:aws:iam::000000000000:role/operator';
let stack: TestStack;
let cloudFormation: Listener;
beforeAll(async () => {
  stack = await startStack({ method: { minWindowSales: 5 } });
  const stacks: Record<string, object | undefined> = { 'ppsf-prod': stack.outputs, other: { Url: 'x' } };
  cloudFormation = await listen(0, async (request) => {
    const query = new URLSearchParams(await text(request));
    const identity = `<GetCallerIdentityResponse><GetCallerIdentityResult><Arn>${CALLER}</Arn></GetCallerIdentityResult></GetCallerIdentityResponse>`;
    if (query.get('Action') === 'GetCallerIdentity') return { status: 200, headers: {}, body: identity };
    const outputs = stacks[query.get('StackName')!];
    const members = Object.entries(outputs ?? {}).map(
      ([key, value]) => `<member><OutputKey>${key}</OutputKey><OutputValue>${value}</OutputValue></member>`,
    );
    const result = `<DescribeStacksResult><Stacks><member><Outputs>${members.join('')}</Outputs></member></Stacks></DescribeStacksResult>`;
    const error = '<Error><Code>ValidationError</Code><Message>It does not exist</Message></Error>';
    return outputs
      ? { status: 200, headers: {}, body: `<DescribeStacksResponse>${result}</DescribeStacksResponse>` }
      : { status: 400, headers: {}, body: `<ErrorResponse>${error}</ErrorResponse>` };
  });
  process.env.AWS_ENDPOINT_URL_CLOUDFORMATION = cloudFormation.url;
  process.env.AWS_ENDPOINT_URL_STS = cloudFormation.url;
});
afterAll(async () => {
  delete process.env.AWS_ENDPOINT_URL_CLOUDFORMATION;
  delete process.env.AWS_ENDPOINT_URL_STS;
  await Promise.all([cloudFormation.close(), stack.remove()]);
});

test("the deploy page's commands lead from a file to a partner's first official value", async () => {
  const path = stack.folder.write('sales.csv', csvOf({ town: simulated('2021-03-01', '2021-03-05') }));
  const run = async (...args: string[]) => (await ppsf(...args, '--stack', 'ppsf-prod')).stdout;
  expect(await run('drop', path)).toContain('sales in town');
  expect(await run('publish')).toContain('town: 5 values made official');
  expect(await run('log')).toContain(`${CALLER}  publish`);
  const key = (await run('partners', 'add', 'acme')).trim();
  const answer = await stack.get('v1/msas/town/days/2021-03-05', { 'x-api-key': key });
  expect(await answer.json()).toMatchObject({ status: 'official' });
});

test.each([
  ['nowhere', 'Cannot find the stack nowhere (It does not exist). Check its name'],
  ['other', "The stack other lacks ppsf's outputs"],
])('the stack %s is refused, saying why', async (name, cause) => {
  expect(await ppsf('status', '--stack', name)).toMatchObject({ code: 1, stderr: expect.stringContaining(cause) });
});
