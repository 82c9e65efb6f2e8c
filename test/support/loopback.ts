import { once } from 'node:events';
import http from 'node:http';
import { atEnd } from './process.js';

/** An HTTP server on loopback that stands in for an outside service. `requests` keeps what it got. */
export async function startStandIn(handle, port = 0) {
  const requests = [];
  const server = http.createServer(async (request, response) => {
    const chunks = await request.toArray().catch(() => []);
    const received = { url: request.url, headers: request.headers, body: Buffer.concat(chunks).toString() };
    requests.push(received);
    await handle(received, response);
  });
  await once(server.listen(port, '127.0.0.1'), 'listening');
  const stop = () => {
    server.closeAllConnections();
    server.close();
  };
  atEnd(stop);
  return { url: `http://127.0.0.1:${server.address().port}`, port: server.address().port, requests, stop };
}

export const sendJson = (response, status, body) =>
  response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body));
