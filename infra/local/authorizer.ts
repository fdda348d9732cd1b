import type { APIGatewayAuthorizerResult } from 'aws-lambda';
import type { IncomingHttpHeaders } from 'node:http';
import { covers } from './arn.ts';
import type { ResponseType } from './gateway-responses.ts';

export interface AuthorizerProperties {
  AuthorizerUri: string;
  IdentitySource: string;
  AuthorizerResultTtlInSeconds?: number;
}

export type Authorize = (
  headers: IncomingHttpHeaders,
  methodArn: string,
) => Promise<APIGatewayAuthorizerResult | ResponseType>;

/** So that a stream of wrong keys cannot fill the memory. */
const MOST_CACHED = 10_000;

function allows({ policyDocument }: APIGatewayAuthorizerResult, methodArn: string): boolean {
  const applying = policyDocument.Statement.filter((one) => 'Resource' in one && covers(one.Resource ?? [], methodArn));
  return applying.length > 0 && applying.every(({ Effect }) => Effect === 'Allow');
}

/** A token authorizer. As on AWS, its policy is cached by token and then judged against each request's method. */
export function tokenAuthorizer(
  { IdentitySource: source, AuthorizerResultTtlInSeconds: seconds = 300 }: AuthorizerProperties,
  invoke: (event: object) => Promise<unknown>,
): Authorize {
  const cache = new Map<string, { result: APIGatewayAuthorizerResult; until: number }>();
  return async (headers, methodArn) => {
    const authorizationToken = headers[source.replace('method.request.header.', '')]?.toString();
    if (!authorizationToken) return 'UNAUTHORIZED';
    let cached = cache.get(authorizationToken);
    if (!cached || cached.until <= Date.now()) {
      const until = Date.now() + 1000 * seconds;
      const result = await invoke({ type: 'TOKEN', authorizationToken, methodArn }).catch(() => undefined);
      if (!result) return 'AUTHORIZER_FAILURE';
      if (cache.size >= MOST_CACHED) cache.clear();
      cached = { result: result as APIGatewayAuthorizerResult, until };
      cache.set(authorizationToken, cached);
    }
    return allows(cached.result, methodArn) ? cached.result : 'ACCESS_DENIED';
  };
}
