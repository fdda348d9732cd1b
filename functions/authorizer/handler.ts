import type { APIGatewayAuthorizerResult } from 'aws-lambda';
import * as z from 'zod';
import { findPartner } from '../../shared/store/partners.ts';
import { lambda, logger } from '../lambda.ts';
import { table } from '../table.ts';

const eventSchema = z.object({ authorizationToken: z.string(), methodArn: z.string() });

export const handler = lambda(eventSchema, async (event): Promise<APIGatewayAuthorizerResult> => {
  const partner = await findPartner(table, event.authorizationToken);
  if (!partner) logger.warn('Refused a key that is unknown or revoked');
  // The answer is cached by key, so it must cover every route of the stage.
  const [api, stage] = event.methodArn.split('/');
  return {
    principalId: partner?.name ?? 'unknown',
    // The usage plan knows a key by its hash, so API Gateway stores no key.
    usageIdentifierKey: partner?.keyHash,
    policyDocument: {
      Version: '2012-10-17',
      Statement: [{ Action: 'execute-api:Invoke', Effect: partner ? 'Allow' : 'Deny', Resource: `${api}/${stage}/*` }],
    },
  };
});
