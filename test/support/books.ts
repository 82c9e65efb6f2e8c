/** Shorthand for the books of one store. */
export function booksOf(api) {
  const service = (price, fields = {}) => api.product({ price, trackInventory: false, ...fields });
  return {
    service,
    configure: (settings) => api.must(204, 'PATCH', '/api/store', settings),
    customer: (fields = {}) => api.create('/api/customers', { name: 'Buyer', ...fields }),
    pay: (body) => api.create('/api/payments', body),
    statement: ({ id }, query = '') => api.get(`/api/customers/${id}/statement${query}`),
    invoicesOf: ({ id }) => api.all(`/api/invoices?orderId=${id}`),
    part: (order, quantity, index = 0) => ({ lines: [{ lineId: order.lines[index].id, quantity }] }),

    /** An order of `[unitPrice, taxRate, quantity]` entries. */
    async order(lines, fields = {}) {
      const product = await service(1);
      return api.order(
        lines.map(([unitPrice, taxRate = 0, quantity = 1]) => [product, quantity, { unitPrice, taxRate }]),
        fields,
      );
    },

    /** The invoice of a new order over that price. */
    async invoice(price, fields = {}) {
      const { invoiceId } = await api.ship(await this.order([[price]], fields));
      return api.get(`/api/invoices/${invoiceId}`);
    },

    /** Moves a document to another moment, past the trigger that forbids it. */
    backdate: (table, id, time) =>
      api.sql(`SET session_replication_role = replica; UPDATE ${table} SET created_at = '${time}',
        ${table === 'invoices' ? `due_at = due_at - created_at + '${time}'::timestamptz,` : ''}
        issued_on = '${time}'::timestamptz AT TIME ZONE (SELECT time_zone FROM store) WHERE id = ${id}`),
  };
}
