import { ADMIN_KEY } from '../support/client.js';
import { inPageOrder } from '../support/examples.js';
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
    ['Products-Imports_importSuppliers', '202'],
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

test('Swagger UI shows the operations in the order of the OpenAPI file, under their areas', async () => {
  const { page } = await openPage();
  // Swagger UI renders only the operations near the screen, so the screen is as long as the page.
  await page.setViewportSize({ width: 1280, height: 16_000 });
  await page.goto(`${api.url}/docs`);
  await until(async () => (await page.locator('.opblock').count()) === inPageOrder.length);
  expect(await page.locator('.opblock').evaluateAll((blocks) => blocks.map(({ id }) => id))).toEqual(
    inPageOrder.map(({ tags, operationId }) => `operations-${tags[0]}-${operationId}`),
  );
  expect(await page.locator('#operations-tag-Orders strong').textContent()).toBe('Selling');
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
