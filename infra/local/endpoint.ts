import type { IncomingMessage } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { type AwsCall, errorReply, type Service } from './aws-call.ts';
import { listen, type Listener, type Reply } from './http.ts';

/** Stands between every SDK call and its service. It may answer in the service's place, or change the answer. */
export type Interceptor = (call: AwsCall, proceed: () => Promise<Reply>) => Promise<Reply>;

async function callOf(request: IncomingMessage): Promise<AwsCall | undefined> {
  const { headers, method = 'GET' } = request;
  const credential = /Credential=([^/]+)\/[^/]+\/[^/]+\/([^/]+)\//.exec(headers.authorization ?? '');
  // A web page can send to loopback too. It cannot hide its origin, nor the host name that it came by.
  if (!credential || headers.origin || !/^(127\.0\.0\.1|localhost):/.test(headers.host ?? '')) return undefined;
  const url = new URL(`http://127.0.0.1${request.url ?? '/'}`);
  const operation = String(headers['x-amz-target'] ?? url.searchParams.get('x-id') ?? method).replace(/^.*\./, '');
  return {
    caller: credential[1],
    service: credential[2],
    operation,
    method,
    url,
    headers,
    body: await buffer(request),
  };
}

/** The one address of all the local AWS services. None of them listens by itself. */
export function startEndpoint(
  services: Record<string, Service | undefined>,
  intercept: Interceptor,
): Promise<Listener> {
  return listen(0, async (request) => {
    const call = await callOf(request);
    if (!call) return { status: 403, headers: {}, body: 'This port takes AWS SDK calls only.' };
    const service = services[call.service];
    if (!service) return errorReply(call, 400, 'UnknownOperationException', `There is no local ${call.service}`);
    return intercept(call, () => service(call));
  });
}
