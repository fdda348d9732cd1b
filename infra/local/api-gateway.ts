import { randomUUID } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import type { APIGatewayAuthorizerResult, APIGatewayProxyResult } from 'aws-lambda';
import { LOCAL_ACCOUNT, LOCAL_REGION } from './environment.ts';
import type { Reply } from './http.ts';
import type { LocalLambda } from './lambda.ts';
import type { Template } from './template.ts';

interface MethodProperties {
  HttpMethod: string;
  ResourceId: string;
  AuthorizerId?: string;
  Integration: { Uri: string };
}

interface AuthorizerProperties {
  AuthorizerUri: string;
  IdentitySource: string;
}

const refusal = (status: number, message: string): Reply => ({
  status,
  headers: { 'content-type': 'application/json' },
  body: JSON.stringify({ message }),
});

function parametersOf(resource: string, path: string): Record<string, string> | undefined {
  const [wanted, given] = [resource.split('/'), path.split('/')];
  const fits = wanted.every((part, index) => (part.startsWith('{') ? given[index] : part === given[index]));
  if (!fits || wanted.length !== given.length) return undefined;
  return Object.fromEntries(
    wanted.flatMap((part, index) => (part.startsWith('{') ? [[part.slice(1, -1), given[index]]] : [])),
  );
}

/** An HTTP front that follows the template's methods and authorizer. */
export function apiGateway(template: Template, lambdas: LocalLambda[]): (request: IncomingMessage) => Promise<Reply> {
  const resources = template.resources<{ ParentId: string; PathPart: string }>('AWS::ApiGateway::Resource');
  const authorizers = template.resources<AuthorizerProperties>('AWS::ApiGateway::Authorizer');
  const pathOf = (id: string): string => {
    const properties = resources.find(({ ref }) => ref === id)?.properties;
    return properties ? `${pathOf(properties.ParentId)}/${properties.PathPart}` : '';
  };
  const invoke = (uri: string, event: object): Promise<unknown> => {
    const lambda = lambdas.find(({ resource }) => uri.includes(`${resource.arn}/`));
    if (!lambda) throw new Error(`No local Lambda is at ${uri}`);
    return lambda.invoke(event);
  };
  const methods = template
    .resources<MethodProperties>('AWS::ApiGateway::Method')
    .map(({ properties }) => ({ ...properties, resource: pathOf(properties.ResourceId) || '/' }));

  return async ({ method: httpMethod, url: target = '/', headers }) => {
    const url = new URL(`http://127.0.0.1${target}`);
    const method = methods.find((one) => one.HttpMethod === httpMethod && parametersOf(one.resource, url.pathname));
    if (!method) return refusal(403, 'Missing Authentication Token');

    const authorizer = authorizers.find(({ ref }) => ref === method.AuthorizerId)?.properties;
    if (authorizer) {
      const authorizationToken = headers[authorizer.IdentitySource.replace('method.request.header.', '')];
      if (!authorizationToken) return refusal(401, 'Unauthorized');
      const methodArn = `arn:aws:execute-api:${LOCAL_REGION}:${LOCAL_ACCOUNT}:local/local/${method.HttpMethod}${url.pathname}`;
      const event = { type: 'TOKEN', authorizationToken, methodArn };
      const { policyDocument } = (await invoke(authorizer.AuthorizerUri, event)) as APIGatewayAuthorizerResult;
      if (policyDocument.Statement[0].Effect !== 'Allow') return refusal(403, 'Forbidden');
    }

    const result = (await invoke(method.Integration.Uri, {
      resource: method.resource,
      path: url.pathname,
      httpMethod,
      headers,
      pathParameters: parametersOf(method.resource, url.pathname),
      queryStringParameters: Object.fromEntries(url.searchParams),
      requestContext: { requestId: randomUUID() },
    })) as APIGatewayProxyResult;
    return { status: result.statusCode, headers: result.headers as Reply['headers'], body: result.body };
  };
}
