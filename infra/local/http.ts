import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { messageOf } from '../../shared/support/errors.ts';

export interface Listener {
  url: string;
  close: () => Promise<void>;
}

/** What a service answers. */
export interface Reply {
  status: number;
  headers: Record<string, string | string[] | number | undefined>;
  body: string | Buffer;
}

async function close(server: Server): Promise<void> {
  const closed = once(server, 'close');
  server.close().closeAllConnections();
  await closed;
}

function send(response: ServerResponse, { status, headers, body }: Reply): void {
  response.statusCode = status;
  for (const [name, value] of Object.entries(headers)) if (value !== undefined) response.setHeader(name, value);
  response.end(body);
}

/** Serves on loopback only. Port 0 takes any free one. */
export async function listen(port: number, handle: (request: IncomingMessage) => Promise<Reply>): Promise<Listener> {
  const server = createServer((request, response) => {
    handle(request)
      .then((reply) => send(response, reply))
      .catch((error: unknown) => {
        send(response, { status: 500, headers: { 'content-type': 'text/plain' }, body: messageOf(error) });
      });
  });
  // A client that has been computing for a while would otherwise write to a connection that has just been closed.
  server.keepAliveTimeout = 0;
  await once(server.listen(port, '127.0.0.1'), 'listening');
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, close: () => close(server) };
}
