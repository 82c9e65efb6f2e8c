import { readFileSync } from 'node:fs';
import { request } from 'undici';
import { ADMIN_KEY } from '../support/client.js';
import { document } from '../support/openapi.js';
import { useStore } from '../support/store.js';
import { DESKTOP, openConsole, openPage, PHONE } from './browser.js';
import axe from 'axe-core';

const api = useStore();
const PARTS = {
  '/reports': ['tax', 'receivables', 'valuation'],
  '/settings': ['locations', 'shipping', 'users', 'keys', 'webhooks'],
};
const DIALOGS = {
  '/orders': 'New order',
  '/products/2': 'Edit',
  '/purchase-orders/2': 'Receive',
  '/customers/2': 'Take a payment',
};
let user;

/** From the console's own list, so that a new page is checked too. */
const ROUTES = [...readFileSync('web/src/shell/pages.ts', 'utf8').matchAll(/'(\/.*?)': lazy/g)].flatMap(
  ([, pattern]) => {
    const route = pattern.replace(':id', '2').replace('/:name?', '').replace('/search', '/search?text=tea');
    return [route, ...(PARTS[route] ?? []).map((part) => `${route}/${part}`)];
  },
);

beforeAll(async () => {
  user = await openConsole(api.url);
  await user.visit('/setup?step=2');
  await user.press('Load the sample shop');
  await user.press('Fill the store with samples');
  await user.page.getByRole('img', { name: /Sales by day/ }).waitFor({ timeout: 90_000 });
});

async function faultsOf(page) {
  await page.waitForFunction(() => !document.querySelector('[aria-busy]'));
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => axe.run({ resultTypes: ['violations'] }));
  const overflow = await page.evaluate(() => document.documentElement.scrollWidth - innerWidth);
  return [
    ...violations
      .filter(({ impact }) => ['serious', 'critical'].includes(impact))
      .map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
    ...(overflow > 0 ? [`${overflow} px are off the screen`] : []),
    ...(await page.locator('main .ant-alert-error').allInnerTexts()),
  ];
}

test.each(ROUTES)('%s has a title of its own, fits both screens, and passes axe-core', async (route) => {
  await user.visit(route);
  expect(await user.page.title()).toBe(
    `${await user.page.getByRole('heading', { level: 1 }).innerText()} · InvenTrack`,
  );
  for (const viewport of [PHONE, DESKTOP]) {
    await user.page.setViewportSize(viewport);
    expect(await faultsOf(user.page)).toEqual([]);
  }
  if (DIALOGS[route]) {
    await user.press(DIALOGS[route]);
    expect(await faultsOf(user.page)).toEqual([]);
  }
  expect(user.faults).toEqual([]);
});

test("an import's preview passes axe-core", async () => {
  await user.visit('/import');
  await user.drop('sku,name,price,qty\nA,Apron,3,-1');
  await user.see('The first rows');
  expect(await faultsOf(user.page)).toEqual([]);
});

test.each(['br', 'gzip'])('signing in and the overview load at most 350 kB with %s', async (encoding) => {
  const { page, faults } = await openPage();
  const urls = new Set();
  page.on('request', (request) => /^\/(assets\/|$)/.test(new URL(request.url()).pathname) && urls.add(request.url()));
  await page.goto(api.url);
  await page.getByLabel('API key').fill(ADMIN_KEY);
  expect(await faultsOf(page)).toEqual([]);
  await page.keyboard.press('Enter');
  await page.getByRole('img', { name: /Sales by day/ }).waitFor();

  let bytes = 0;
  for (const url of urls)
    bytes += (await (await request(url, { headers: { 'accept-encoding': encoding } })).body.arrayBuffer()).byteLength;
  expect(urls.size).toBeGreaterThan(3);
  expect(bytes).toBeLessThanOrEqual(350_000);
  expect(faults).toEqual([]);
});
