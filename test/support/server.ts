/** An HTTP server on loopback. */
import { once } from 'node:events';
import { createServer, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { onTestFinished } from 'vitest';

/** A body, or a function that answers by itself. */
export type Route = string | ((response: ServerResponse) => void);

export interface Server {
  origin: string;
  /** The paths that were asked for, in order. */
  requests: string[];
}

/** Call it inside a test, with which the server ends. A path without a route gives 404. */
export async function serve(routes: Record<string, Route | undefined>): Promise<Server> {
  const requests: string[] = [];
  const server = createServer(({ url = '' }, response) => {
    requests.push(url);
    const route = routes[url];
    if (typeof route === 'function') route(response);
    else response.writeHead(route === undefined ? 404 : 200).end(route);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return { origin: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, requests };
}
