import { once } from 'node:events';
import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import dynalite from 'dynalite';
import type { AwsCall, Service } from './aws-call.ts';
import type { Reply } from './http.ts';
import type { Template } from './template.ts';

interface TableProperties {
  KeySchema: unknown;
  AttributeDefinitions: unknown;
}

/** Dynalite's own checks ask only that a signature be there. */
const SIGNED = { authorization: 'AWS4-HMAC-SHA256 Credential=a, SignedHeaders=b, Signature=c', date: 'now' };

/** DynamoDB with the template's tables, kept under `path`. */
export async function startDynamoDb(
  template: Template,
  path: string,
): Promise<{ service: Service; close: () => Promise<void> }> {
  const server = dynalite({ path, createTableMs: 0 });

  // Calls are handed to the server in memory, because over a port of its own it would answer any web page.
  const answer = ({ operation, body }: Pick<AwsCall, 'operation' | 'body'>): Promise<Reply> =>
    new Promise((resolve) => {
      const target = `DynamoDB_20120810.${operation}`;
      const request = Object.assign(Readable.from([body]), {
        method: 'POST',
        url: '/',
        headers: { ...SIGNED, 'content-type': 'application/x-amz-json-1.0', 'x-amz-target': target },
      });
      const headers: Reply['headers'] = {};
      const response = {
        statusCode: 200,
        setHeader: (name: string, value: string) => (headers[name] = value),
        end: (text = '') => resolve({ status: response.statusCode, headers, body: text }),
      };
      server.emit('request', request, response);
    });
  const call = async (operation: string, input: object): Promise<string> =>
    String((await answer({ operation, body: Buffer.from(JSON.stringify(input)) })).body);

  for (const { ref: TableName, properties } of template.resources<TableProperties>('AWS::DynamoDB::Table')) {
    const { KeySchema, AttributeDefinitions } = properties;
    const made = await call('CreateTable', {
      TableName,
      KeySchema,
      AttributeDefinitions,
      BillingMode: 'PAY_PER_REQUEST',
    });
    if (made.includes('ResourceInUseException')) continue;
    if (!made.includes('TableDescription')) throw new Error(`Could not create the local table: ${made}`);
    while (!(await call('DescribeTable', { TableName })).includes('"ACTIVE"')) await sleep(5);
  }

  async function close(): Promise<void> {
    // Dynalite closes its files only when it stops listening, so it listens for that instant.
    await once(server.listen(0, '127.0.0.1'), 'listening');
    await promisify(server.close.bind(server))();
  }
  return { service: answer, close };
}
