import { ADMIN_KEY } from '../support/client.js';
import { startStandIn } from '../support/loopback.js';
import { useStore } from '../support/store.js';
import { until } from '../support/wait.js';
import { openPage } from './browser.js';

const api = useStore();

test('in Swagger UI, Authorize and "Try it out" create a product and order it', async () => {
  const { page, faults } = await openPage();
  await page.goto(`${api.url}/docs`);
  await page.getByRole('button', { name: 'Authorize', exact: true }).click();
  await page.locator('.modal-ux input').fill(ADMIN_KEY);
  await page.locator('.modal-ux button.authorize').click();
  await page.locator('.modal-ux button.btn-done').click();
  for (const [id, status] of [
    ['Products-Products_create', '201'],
    ['Products-ProductLists_list', '200'],
    ['Products-Imports_import', '200'],
    ['Orders-Orders_place', '201'],
  ]) {
    const operation = page.locator(`#operations-${id}`);
    // With this many operations, Swagger UI renders only those near the screen.
    await page.evaluate('scrollTo(0, 0)');
    await until(async () => {
      await page.evaluate('scrollTo(0, (scrollY + 300) % (document.documentElement.scrollHeight - innerHeight))');
      await page.evaluate('new Promise(requestAnimationFrame)');
      return (await operation.count()) > 0;
    });
    await operation.locator('.opblock-summary-control').click();
    await operation.getByRole('button', { name: 'Try it out' }).click();
    await operation.getByRole('button', { name: 'Execute' }).click();
    expect(await operation.locator('.live-responses-table tbody .response-col_status').textContent()).toBe(status);
  }
  expect(faults).toEqual([]);
});

test('a page on another origin writes, and reads the headers of the answer', async () => {
  const { page } = await openPage();
  await page.goto((await startStandIn((_request, response) => response.end('An SPA'))).url);
  const headers = {
    authorization: `Bearer ${ADMIN_KEY}`,
    'content-type': 'application/json',
    'idempotency-key': 'spa',
  };
  const etag = await page.evaluate(
    async ([url, headers]) => {
      const created = await fetch(`${url}/api/customers`, { method: 'POST', headers, body: '{"name":"A"}' });
      return (await fetch(url + created.headers.get('location'), { headers })).headers.get('etag');
    },
    [api.url, headers],
  );
  expect(etag).toBe((await api.send('GET', '/api/customers/1')).headers.get('etag'));
});
