import { startStore } from '../support/store.js';
import { openConsole } from './browser.js';

test('when the feed has lost events, the console loads afresh and follows it again', async () => {
  const api = await startStore();
  const [kept, deleted] = [await api.product({ name: 'Before' }), await api.product({ name: 'Deleted' })];
  const user = await openConsole(api.url);

  /** Holds the page's stream back during a change, whose events are then cleaned up. */
  async function missing(route, shown, change) {
    let release;
    const released = new Promise((resolve) => (release = resolve));
    await user.page.route(/events\/stream/, (request) => released.then(() => request.continue()));
    await user.visit(route);
    await user.see(shown);
    await change();
    await api.sql('UPDATE event_counter SET pruned_through = $1', [await api.cursorOfNow()]);
    const answer = user.page.waitForResponse(/events\/stream/);
    release();
    expect((await answer).status()).toBe(410);
  }

  await missing('/products', '2 products', async () => {
    await api.must(204, 'PATCH', `/api/products/${kept.id}`, { name: 'After' });
    await api.must(204, 'DELETE', `/api/products/${deleted.id}`);
  });
  await user.see('After');
  await user.see(/^1 product$/);
  await api.product({ name: 'Later' });
  await user.see('Later');

  await missing('/customers', 'No customers', () => api.create('/api/customers', { name: 'Ada' }));
  await user.see('Ada');
  expect(user.faults).toEqual([]);
});
