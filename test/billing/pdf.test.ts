import { extractText } from 'unpdf';
import { useStore } from '../support/store.js';
import { times } from '../support/wait.js';

const api = useStore({
  SELLER_NAME: 'Łódź Supplies',
  SELLER_ADDRESS: '1 Quay | Cork',
  SELLER_TAX_ID: 'IE123',
  CURRENCY: 'EUR',
});
const pagesOf = async (route) => (await extractText(new Uint8Array((await api.send('GET', route)).bytes))).text;

test('a long invoice and its credit note have every line, in Latin, Greek and Cyrillic', async () => {
  const { id: customerId } = await api.create('/api/customers', { name: 'Ελένη Παπαδοπούλου' });
  const product = await api.product({ name: 'Чайник', sku: 'TEA-1', price: 2.5, taxRate: 0.2, quantityInStock: 120 });
  const order = await api.order(
    times(120, () => [product, 1]),
    { customerId, shippingAmount: 4 },
  );
  const pages = await pagesOf(`/api/invoices/${(await api.ship(order)).invoiceId}/pdf`);
  expect(pages[0]).toMatch(/Invoice 1.*Łódź Supplies.*Cork.*IE123.*Ελένη Παπαδοπούλου/s);
  expect(pages.join().match(/Чайник/g)).toHaveLength(120);
  expect(pages.at(-1)).toMatch(
    new RegExp(`Tax 20% 60.00 EUR.*Total 364.00 EUR.*page ${pages.length} of ${pages.length}`, 's'),
  );

  const { creditNoteId } = await api.create(`/api/orders/${order.id}/returns`, {
    lines: [{ lineId: order.lines[0].id, quantity: 1 }],
  });
  expect(await pagesOf(`/api/credit-notes/${creditNoteId}/pdf`)).toEqual([
    expect.stringMatching(/Credit note 1.*Total 3.00 EUR/s),
  ]);
});
