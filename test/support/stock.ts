/** The `lots` of a body, from `[code, quantity, expiresOn?]` entries. */
export const lots = (...entries) => entries.map(([code, quantity = 1, expiresOn]) => ({ code, quantity, expiresOn }));

/** Short ways to buy, move and value stock. */
export function stockOf(api) {
  const valueBy = async (method, product, query) =>
    (await api.get(`/api/reports/valuation?method=${method}&productId=${product.id}${query}`)).totalValue;

  async function buy(lines, fields = {}) {
    const supplierId = (await api.create('/api/suppliers', { name: 'Mill' })).id;
    const body = lines.map(([{ id }, quantity, unitCost]) => ({ productId: id, quantity, unitCost }));
    const order = await api.create('/api/purchase-orders', { supplierId, lines: body, ...fields });
    return { ...order, route: `/api/purchase-orders/${order.id}` };
  }

  return {
    buy,
    /** Buys and receives `[product, quantity, unitCost]` entries. */
    async receive(lines, body = {}) {
      const order = await buy(lines);
      const receipt = await api.create(`${order.route}/receipts`, body);
      return { order, receipt, voidRoute: `${order.route}/receipts/${receipt.id}/void` };
    },
    adjust: ({ id }, quantity, fields = {}) =>
      api.create('/api/stock/adjustments', { productId: id, quantity, ...fields }),
    setStock: ({ id }, quantityInStock, fields = {}) =>
      api.must(204, 'PATCH', `/api/products/${id}/stock`, { quantityInStock, ...fields }),
    transfer: ({ id }, quantity, fromLocationId, toLocationId, fields = {}) =>
      api.create('/api/stock/transfers', {
        fromLocationId,
        toLocationId,
        lines: [{ productId: id, quantity, ...fields }],
      }),
    location: async (fields = {}) => (await api.create('/api/locations', { name: crypto.randomUUID(), ...fields })).id,
    async sell(product, quantity, fields = {}) {
      const order = await api.order([[product, quantity]], fields);
      const shipment = await api.ship(order);
      return { order, shipment, voidRoute: `/api/orders/${order.id}/shipments/${shipment.id}/void` };
    },
    /** By FIFO and by average. */
    values: async (product, query = '') => [
      await valueBy('fifo', product, query),
      await valueBy('average', product, query),
    ],
    /** What is on hand of each lot. */
    lotsOf: async ({ id }) =>
      Object.fromEntries(
        (await api.all(`/api/lots?productId=${id}&inStock=true`)).map(({ code, onHand }) => [code, onHand]),
      ),
    lot: async ({ id }, code) => (await api.all(`/api/lots?productId=${id}&code=${encodeURIComponent(code)}`))[0],
    /** A product with these lots at the default location. */
    withLots: (parts, fields = {}) =>
      api.product({
        tracking: 'lot',
        quantityInStock: parts.reduce((sum, { quantity }) => sum + quantity, 0),
        lots: parts,
        ...fields,
      }),
    /** A moment after all that has been booked, and before all that will be. */
    async now() {
      const moment = new Date();
      await new Promise((resolve) => setTimeout(resolve, 3));
      return moment.toISOString();
    },
    /** The code of a 409. */
    refusal: async (route, body = undefined, method = 'POST') => (await api.must(409, method, route, body)).code,
  };
}
