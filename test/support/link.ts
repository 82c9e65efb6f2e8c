import { once } from 'node:events';
import net from 'node:net';
import { atEnd } from './process.js';

/** A TCP relay on loopback in front of a database, which a test can cut, freeze and restore. */
export async function startLink(databaseUrl) {
  const target = new URL(databaseUrl);
  const sockets = new Set<net.Socket>();
  let state = 'open';
  const server = net.createServer((near) => {
    if (state === 'cut') return void near.destroy();
    const far = net.connect(Number(target.port), target.hostname);
    for (const [from, to] of [
      [near, far],
      [far, near],
    ]) {
      sockets.add(from.setNoDelay());
      from.on('data', (bytes) => to.write(bytes)).on('error', () => undefined);
      from.on('close', () => sockets.delete(from) && to.end());
      if (state === 'frozen') from.pause();
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const set = (next, act) => () => {
    state = next;
    sockets.forEach(act);
  };
  const cut = set('cut', (socket) => socket.destroy());
  atEnd(() => void (cut(), server.close()));
  return {
    url: Object.assign(new URL(databaseUrl), { port: server.address().port }).href,
    cut,
    freeze: set('frozen', (socket) => socket.pause()),
    restore: set('open', (socket) => socket.resume()),
  };
}
