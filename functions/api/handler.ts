import { requestSchema, respond } from '../../shared/api/respond.ts';
import { lambda } from '../lambda.ts';
import { table } from '../table.ts';

export const handler = lambda(requestSchema, async (request) => {
  const { status, body } = await respond(table, request);
  return { statusCode: status, headers: { 'content-type': 'application/json' }, body: JSON.stringify(body) };
});
