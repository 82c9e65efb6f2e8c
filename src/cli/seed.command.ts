import { SeedService, type SeedSize } from '../operations/seed/seed.service.js';
import { ProgressBar } from './progress-bar.js';
import { orInterrupted, withApplication } from './runtime.js';

export async function run(size: SeedSize): Promise<void> {
  const bar = new ProgressBar();
  const made = await withApplication((app, stopping) =>
    orInterrupted(app.get(SeedService).fill(size, bar.update.bind(bar)), stopping, 'What was made so far stays.'),
  ).finally(() => bar.finish());
  console.log(`Made ${made.products} products, ${made.customers} customers and ${made.orders} orders.`);
}
