import { useStore } from '../support/store.js';
import { times } from '../support/wait.js';

const api = useStore();
const names = async (route) => (await api.all(route)).map(({ name }) => name);

test('a product needs only a name and a price', async () => {
  const { body, headers } = await api.send('POST', '/api/products', { name: 'Laptop', price: '999.99' });
  expect(headers.get('location')).toBe(`/api/products/${body.id}`);
  expect(body).toMatchObject({
    price: 999.99,
    isOnSale: false,
    trackInventory: true,
    options: {},
    quantityAvailable: 0,
  });
  expect(body.sku).toMatch(/^SKU-/);
  expect(await api.reread(body)).toEqual(body);
});

test('PUT resets what it leaves out, except SKU and stock; PATCH does not', async () => {
  const product = await api.product({ category: 'Tools', salePrice: 0.5, quantityInStock: 4 });
  await api.must(204, 'PATCH', `/api/products/${product.id}`, { salePrice: null });
  expect(await api.reread(product)).toMatchObject({ category: 'Tools', isOnSale: false });
  await api.must(204, 'PUT', `/api/products/${product.id}`, { name: 'New', price: 2 });
  expect(await api.reread(product)).toMatchObject({ category: null, sku: product.sku, quantityInStock: 4 });
});

test('a product can be read, edited and put back', async () => {
  const product = await api.product({ options: { Size: 'M', constructor: 'x' }, quantityInStock: 4 });
  await api.must(204, 'PUT', `/api/products/${product.id}`, product);
  expect(await api.reread(product)).toEqual(product);
  await api.must(204, 'PUT', `/api/products/${product.id}`, { ...product, quantityInStock: 9, quantityReserved: 7 });
  expect(await api.reread(product)).toMatchObject({ quantityInStock: 9, quantityReserved: 0 });
});

test('SKUs are unique ignoring case, and free again after a delete', async () => {
  const product = await api.product({ sku: 'Éclair-1', quantityInStock: 3 });
  expect(await api.must(409, 'POST', '/api/products', { name: 'B', price: 1, sku: 'ÉCLAIR-1' })).toMatchObject({
    code: 'sku_taken',
  });
  await api.must(204, 'DELETE', `/api/products/${product.id}`);
  await api.must(404, 'GET', `/api/products/${product.id}`);
  await api.must(422, 'POST', '/api/orders', { lines: [{ productId: product.id, quantity: 1 }] });
  await api.product({ sku: 'éclair-1' });
  const history = await api.all(`/api/stock/movements?productId=${product.id}`);
  expect(history.map(({ kind, quantity }) => [kind, quantity])).toEqual([
    ['adjustment', 3],
    ['write_off', -3],
  ]);
});

test.each([true, false])('a product on an open order stays as it is (tracked: %s)', async (trackInventory) => {
  const product = await api.product({ trackInventory, quantityInStock: 1 });
  const order = await api.order([[product, 1]]);
  await api.must(409, 'DELETE', `/api/products/${product.id}`);
  await api.must(409, 'PATCH', `/api/products/${product.id}`, { trackInventory: !trackInventory });
  await api.ship(order);
  await api.must(204, 'DELETE', `/api/products/${product.id}`);
});

test('search ignores case and accents, and takes wildcards literally', async () => {
  for (const name of ['Crème brûlée', 'Straße 100%', 'a_b\\c!', 'ΟΔΌΣ Чайник'])
    await api.product({ name, group: 'find' });
  await api.product({ name: 'By barcode', barcode: '0042001', group: 'find' });
  const search = (text) => names(`/api/products/search?group=find&name=${encodeURIComponent(text)}`);
  expect(await search('CREME BRU')).toEqual(['Crème brûlée']);
  expect(await search('strasse')).toEqual(['Straße 100%']);
  expect(await search('%')).toEqual(['Straße 100%']);
  expect(await search('％')).toEqual(['Straße 100%']);
  for (const wildcard of ['_', '\\', '!']) expect(await search(wildcard)).toEqual(['a_b\\c!']);
  expect(await search('οδος чайн')).toEqual(['ΟΔΌΣ Чайник']);
  expect(await search('0042001')).toEqual(['By barcode']);
});

test('filters and their path forms agree', async () => {
  const cheap = await api.product({ name: 'Cheap', category: 'Tea & Co', price: 7001.5, salePrice: 1 });
  await api.product({ name: 'Dear', category: 'Tea & Co', price: 7002.25, isActive: false });
  const category = encodeURIComponent('tea & co');
  expect(await names('/api/products/price/7001.5-7002')).toEqual(['Cheap']);
  expect(await names(`/api/products/category/${category}/price/7002-7002.25`)).toEqual(['Dear']);
  expect(await names(`/api/products?category=${category}&isOnSale=true`)).toEqual(['Cheap']);
  expect(await names(`/api/products?category=${category}&isActive=false`)).toEqual(['Dear']);
  expect(await names('/api/products?updatedSince=2999-01-01')).toEqual([]);
  expect(await api.get(`/api/products/category/${category}/${cheap.id}`)).toEqual(cheap);
  await api.must(404, 'GET', `/api/products/category/other/${cheap.id}`);
  expect(await api.get('/api/products/page')).toMatchObject({ page: 1, pageSize: 20 });
  expect(await api.get('/api/products/page/2')).toMatchObject({ page: 2 });
  expect((await api.get('/api/products/list/2')).items).toHaveLength(2);
});

test('low stock counts what is available, of active and tracked products', async () => {
  const low = { group: 'low', reorderLevel: 5, quantityInStock: 6 };
  await api.order([[await api.product({ ...low, name: 'Sold' }), 1]]);
  await api.product(low);
  await api.product({ ...low, quantityInStock: 0, isActive: false });
  await api.product({ ...low, quantityInStock: 0, trackInventory: false });
  expect(await names('/api/products/low-stock?group=low')).toEqual(['Sold']);
});

describe('paging', () => {
  beforeAll(() => Promise.all(times(23, (n) => api.product({ group: 'paged', name: `n${n % 4}`, price: n % 3 }))));

  test.each(['id', '-id', 'name', '-price', 'category', '-createdAt', 'quantityAvailable'])('by %s', async (sort) => {
    const route = `/api/products?group=paged&pageSize=5&sort=${sort}`;
    const pages = await Promise.all(times(6, (n) => api.get(`${route}&page=${n + 1}`)));
    expect(pages.map(({ totalCount }) => totalCount)).toEqual(times(6, () => 23));
    const items = await api.all(route);
    expect(items).toEqual(pages.flatMap((page) => page.items));
    expect(new Set(items.map(({ id }) => id)).size).toBe(23);
  });

  test('a broken cursor is named', async () => {
    const forged = (parts) => Buffer.from(JSON.stringify(parts)).toString('base64url');
    const { nextCursor } = await api.get('/api/products?pageSize=1&sort=name');
    const cursors = ['%%', forged(['price', 'x', 1]), forged(['name', '\0', 1]), forged(['constructor', '', 1])];
    for (const cursor of [...cursors, `${nextCursor}&sort=price`, `${nextCursor}&page=2`]) {
      expect((await api.must(400, 'GET', `/api/products?cursor=${cursor}`)).errors[0].field).toBe('cursor');
    }
  });
});

test.each(['PUT', 'PATCH'])('a %s of what was read leaves stock alone, unless the stock was edited', async (method) => {
  const { id } = await api.product({ quantityInStock: 10.3 });
  const order = await api.order([[{ id }, 3.1]]);
  const read = await api.reread({ id });
  await api.ship(order);
  const stockAfter = async (body) => {
    await api.must(204, method, `/api/products/${id}`, body);
    return (await api.reread({ id })).quantityInStock;
  };
  expect(await stockAfter({ ...read, name: 'New' })).toBe(7.2);
  expect(await stockAfter({ ...read, quantityInStock: '10.30', quantityReserved: '3.1' })).toBe(7.2);
  expect(await stockAfter({ ...read, quantityInStock: 12 })).toBe(12);
  expect(await stockAfter({ ...read, quantityReserved: 'any', quantityAvailable: null })).toBe(10.3);
  expect((await api.product({ ...read, sku: undefined })).quantityInStock).toBe(10.3);
});

test.each([
  ['stays low under a new level and count', 2, { reorderLevel: 1, quantityInStock: 0 }, 0],
  ['is low and is renamed', 2, { name: 'New' }, 0],
  ['passes a higher level with a higher count', 6, { reorderLevel: 7, quantityInStock: 8 }, 0],
  ['is met by its level', 6, { reorderLevel: 7 }, 1],
  ['is met by its level and counted down', 6, { reorderLevel: 7, quantityInStock: 1 }, 1],
  ['is counted down', 6, { quantityInStock: 5 }, 1],
  ['is deleted', 6, undefined, 0],
])('stock.low of a product that %s', async (_what, quantityInStock, edit, expected) => {
  const { id } = await api.product({ quantityInStock, reorderLevel: 5 });
  const cursor = await api.cursorOfNow();
  await api.must(204, edit ? 'PATCH' : 'DELETE', `/api/products/${id}`, edit);
  expect((await api.events(cursor)).filter(({ type }) => type === 'stock.low')).toHaveLength(expected);
});
