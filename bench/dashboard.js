import { once } from 'node:events';
import net from 'node:net';
import { NestFactory } from '@nestjs/core';
import { AppModule } from '../dist/src/app.module.js';
import { RecommendationsRepository } from '../dist/src/sales/dashboard/recommendations.repository.js';
import { InvoicesService } from '../dist/src/billing/invoices/invoices.service.js';
import { OrdersService } from '../dist/src/sales/orders/orders.service.js';
import { Environment } from '../dist/src/platform/config/environment.js';
import { Settings } from '../dist/src/platform/config/settings.js';
import { withServer } from './support/lab.js';
import { interleave, judge, typicalMs } from './support/measure.js';
import { shop } from './support/shop.js';

const DELAY_MS = 20;

/** A relay on loopback that holds back each of the database's answers. */
async function startSlowLink(databaseUrl) {
  const server = net.createServer({ noDelay: true }, (near) => {
    const far = net.connect({ port: new URL(databaseUrl).port, host: '127.0.0.1', noDelay: true });
    near.pipe(far).on('data', (bytes) => setTimeout(() => near.write(bytes), DELAY_MS));
    far.on('error', () => undefined).on('close', () => setTimeout(() => near.end(), DELAY_MS));
    near.on('error', () => far.destroy());
  });
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  return Object.assign(new URL(databaseUrl), { port: server.address().port }).href;
}

export async function fanOut() {
  const url = await startSlowLink(await shop(100_000));
  const app = await NestFactory.createApplicationContext(AppModule.forRoot(new Settings(new Environment({})), url), {
    logger: false,
  });
  const [whole, ...parts] = await withServer(url, async (server) => {
    const cases = {
      dashboard: typicalMs(30, (n) => server.call('GET', `/api/dashboard/${n}`)),
      'its recent orders alone': typicalMs(30, (n) => app.get(OrdersService).listRecent(n, 10)),
      'its open invoices alone': typicalMs(30, (n) => app.get(InvoicesService).listOpen(n, 500)),
      'its recommendations alone': typicalMs(30, (n) => app.get(RecommendationsRepository).find(n, 10)),
    };
    // Until then, connections are being opened and statements planned.
    for (let round = 0; round < 4; round++) await Promise.all(Object.values(cases).map((run) => run()));
    return interleave(5, 'ms', cases);
  });
  await app.close();
  judge('dashboard / slowest part', whole / Math.max(...parts), { atMost: 1.3 });
}
