import { launch } from '../support/process.js';
import { startSmtp } from '../support/smtp.js';
import { startStore, useStore } from '../support/store.js';
import { sleep, times, until } from '../support/wait.js';

let smtp;
const api = useStore(async () => {
  smtp = await startSmtp();
  return { SMTP_URL: smtp.url, MAIL_FROM: 'shop@shop.example', LOW_STOCK_EMAIL: 'buyer@shop.example' };
});
const statusOf = async ({ id }, store = api) => (await store.get(`/api/orders/${id}`)).status;
const confirm = ({ id }, store = api) => store.send('POST', `/api/orders/${id}/confirm`);

describe('holds', () => {
  test('an expired hold frees its stock, and cannot be confirmed after another order took it', async () => {
    const product = await api.product({ quantityInStock: 20 });
    const hold = await api.order([[product, 5]], { holdSeconds: 1 });
    await api.must(409, 'POST', `/api/orders/${hold.id}/shipments`);
    await until(async () => (await statusOf(hold)) === 'expired');
    await api.order([[product, 20]]);
    expect((await confirm(hold)).body.code).toBe('order_expired');
  });

  test('a confirm that races the expiry ends exactly one way', async () => {
    const product = await api.product({ quantityInStock: 30 });
    const outcomes = await Promise.all(
      times(30, async (n) => {
        const hold = await api.order([[product, 1]], { holdSeconds: 2 });
        await sleep(n * 120);
        return { hold, isConfirmed: (await confirm(hold)).status === 200 };
      }),
    );
    await until(async () => (await api.sql(`SELECT FROM pgboss.job WHERE name = 'hold-expiry'`)).length === 0);
    for (const { hold, isConfirmed } of outcomes)
      expect(await statusOf(hold)).toBe(isConfirmed ? 'confirmed' : 'expired');
    expect((await api.reread(product)).quantityReserved).toBe(outcomes.filter(({ isConfirmed }) => isConfirmed).length);
  });

  test('with RUN_JOBS=false, a separate worker does the work', async () => {
    const store = await startStore({ RUN_JOBS: 'false' });
    const hold = await store.order([[await store.product({ quantityInStock: 1 }), 1]], { holdSeconds: 1 });
    await sleep(2500);
    expect([await statusOf(hold, store), (await confirm(hold, store)).status]).toEqual(['held', 409]);
    const worker = launch(['worker'], { DATABASE_URL: store.databaseUrl });
    await until(async () => (await statusOf(hold, store)) === 'expired');
    expect(await worker.stop()).toBe(0);
  });
});

describe('mail', () => {
  test('a confirmed order is confirmed by mail, also when the server first refuses, and a name stays a name', async () => {
    const customer = await api.create('/api/customers', {
      name: 'Ada\r\nBcc: spy@shop.example',
      email: 'ada@shop.example',
    });
    const hold = await api.order([[await api.product({ price: 12.5, trackInventory: false }), 2]], {
      customerId: customer.id,
      holdSeconds: 60,
    });
    smtp.refusals.DATA = [451];
    await confirm(hold);
    const { to, text } = await until(() => smtp.mails.find((mail) => mail.to.includes('ada@shop.example')));
    expect([to, text]).toEqual([['ada@shop.example'], expect.stringContaining('Total: 25.00 USD')]);
    expect(text.split('\r\n\r\n')[0]).not.toMatch(/^Bcc/m);
  });

  test('low stock is reported once for each crossing', async () => {
    const product = await api.product({ sku: 'CROSSING', quantityInStock: 6, reorderLevel: 5 });
    const alerts = () =>
      smtp.mails.flatMap(({ to, text }) => (text.match(/^CROSSING: \d+/gm) ?? []).map((line) => `${to} ${line}`));
    for (const quantity of [-1, -1, -1, 10, -11])
      await api.create('/api/stock/adjustments', { productId: product.id, quantity });
    await until(() => alerts().length >= 2);
    expect(alerts().sort()).toEqual(['buyer@shop.example CROSSING: 2', 'buyer@shop.example CROSSING: 5']);
  });
});

describe('background imports', () => {
  const submit = async (store, file) => {
    const { status, headers } = await store.send('POST', '/api/products/import', file, { prefer: 'respond-async' });
    expect(status).toBe(202);
    return headers.get('location');
  };
  const outcome = (store, route) => until(async () => (await store.get(route)).finishedAt && store.get(route), 60_000);

  test('one that fails has the same report as at once', async () => {
    const file = 'sku,name,price\nA,A,oops';
    const { errors } = await api.must(422, 'POST', '/api/products/import', file);
    expect(await outcome(api, await submit(api, file))).toMatchObject({
      status: 'failed',
      error: { code: 'invalid_rows' },
      report: { errors },
    });
  });

  test.each(['SIGTERM', 'SIGKILL'])('one shows its progress, and completes once after %s', async (signal) => {
    const first = await startStore();
    const release = await first.hold('LOCK TABLE stock_movements IN SHARE MODE');
    const route = await submit(first, `sku,name,price,qty\n${times(300, (n) => `${n},A,1,2`).join('\n')}`);
    await until(async () => (await first.get(route)).rowsRead === 300);
    await first.process.stop(signal);
    await release();
    const second = await startStore({ DATABASE_URL: first.databaseUrl });
    expect(await outcome(second, route)).toMatchObject({ status: 'completed', report: { created: 300 } });
    expect(await second.get('/api/stock/movements')).toMatchObject({
      totalCount: 300,
      items: times(20, () => ({ actor: expect.stringMatching(/^key:env/) })),
    });
  });
});

test('a worker that cannot take jobs says why', async () => {
  const store = await startStore();
  await store.sql('ALTER TABLE pgboss.job RENAME priority TO renamed');
  await until(() => /"context":"Queue hold-expiry".*priority.* does not exist/.test(store.process.output));
});
