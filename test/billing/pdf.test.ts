import { createRequire } from 'node:module';

import { booksOf } from '../support/books.js';
import { textOf } from '../support/pdf.js';
import { startSmtp } from '../support/smtp.js';
import { startStore, useStore } from '../support/store.js';
import { times, until } from '../support/wait.js';

let smtp;
const api = useStore(async () => {
  smtp = await startSmtp();
  return {
    SELLER_NAME: 'Łódź Supplies',
    SELLER_ADDRESS: '1 Quay | Cork',
    SELLER_TAX_ID: 'IE123',
    CURRENCY: 'EUR',
    SMTP_URL: smtp.url,
  };
});
const books = booksOf(api);
const pagesOf = async (route, store = api) => textOf((await store.send('GET', route)).bytes);

test('a long invoice and its credit note have every line, in Latin, Greek and Cyrillic', async () => {
  const { id: customerId } = await books.customer({ name: 'Ελένη Παπαδοπούλου' });
  const product = await api.product({ name: 'Чайник', sku: 'TEA-1', price: 2.5, taxRate: 0.2, quantityInStock: 120 });
  const order = await api.order(
    times(120, () => [product, 1]),
    { customerId, shippingAmount: 4 },
  );
  const pages = await pagesOf(`/api/invoices/${(await api.ship(order)).invoiceId}/pdf`);
  expect(pages[0]).toMatch(/Łódź Supplies 1 Quay Cork Tax ID: IE123 Invoice 1 .*Ελένη Παπαδοπούλου/);
  expect(pages.join().match(/Чайник/g)).toHaveLength(120);
  expect(pages.at(-1)).toMatch(
    new RegExp(`0% 4.00 0.00 20% 300.00 60.00 .*Total 364.00 EUR.*page ${pages.length} of ${pages.length}`),
  );

  const { creditNoteId } = await api.create(`/api/orders/${order.id}/returns`, {
    ...books.part(order, 1),
    reason: 'Dented',
  });
  expect(await pagesOf(`/api/credit-notes/${creditNoteId}/pdf`)).toEqual([
    expect.stringMatching(/Credit note 1 .* Invoice 1 .*Total 3.00 EUR.*Dented/),
  ]);
});

test('an invoice, its pro forma and the statement say what a business needs, in shelf prices', async () => {
  await books.configure({
    pricesIncludeTax: true,
    invoicePrefix: 'R"/',
    seller: { paymentDetails: 'IBAN IE29\nBIC AIBK' },
  });
  const customer = await books.customer({
    taxId: 'GB9',
    address: { line1: '4 Mill Lane', city: 'Leeds', country: 'GB' },
  });
  const order = await books.order([[9.99, 0.2, 2]], {
    customerId: customer.id,
    reference: 'PO-77',
    discountAmount: 1.98,
    shippingPrice: 6,
    shippingTaxRate: 0.2,
    shippingAddress: { line1: 'Dock 9', city: 'Hull', country: 'GB' },
  });
  const [proForma] = await pagesOf(`/api/orders/${order.id}/pdf`);
  const { invoiceId } = await api.ship(order);
  const [invoice] = await pagesOf(`/api/invoices/${invoiceId}/pdf`);
  for (const text of [
    'Reference PO-77',
    'Bill to Buyer 4 Mill Lane Leeds United Kingdom Tax ID: GB9 Deliver to Dock 9 Hull',
    '2 9.99 20% 19.98',
    '20% 20.00 4.00',
    'Subtotal 19.98 EUR Discount -1.98 EUR Shipping 6.00 EUR Total 24.00 EUR Of which tax 4.00 EUR',
    'IBAN IE29 BIC AIBK',
  ]) {
    for (const page of [proForma, invoice]) expect(page).toContain(text);
  }
  expect([proForma, invoice]).toEqual([
    expect.stringContaining('not a tax invoice'),
    expect.stringContaining('Invoice R"/2'),
  ]);
  await books.pay({ customerId: customer.id, amount: 4, reference: 'Cheque' });
  expect(await pagesOf(`/api/customers/${customer.id}/statement/pdf`)).toEqual([
    expect.stringMatching(/Invoice R"\/2 \d+ 24.00 24.00 .*Payment Cheque -4.00 20.00 Closing balance 20.00 EUR/),
  ]);
});

test('the longest texts and a hundred rates lose nothing', async () => {
  const long = (letter, length) => letter.repeat(length);
  await books.configure({ seller: { paymentDetails: times(300, () => 'ж').join('\n') } });
  const customer = await books.customer({ name: long('Ω', 200), taxExemptReason: long('Ю', 200) });
  const product = await books.service(1, { name: long('Ж', 500) });
  const order = await api.order(
    times(100, (n) => [product, 1, { taxRate: n / 100 }]),
    { customerId: customer.id },
  );
  const text = (await pagesOf(`/api/invoices/${(await api.ship(order)).invoiceId}/pdf`)).join();
  expect([/Ω/g, /Ю/g, /Ж/g, /ж/g, /\d%/g].map((each) => text.match(each).length)).toEqual([200, 200, 50_000, 300, 200]);
  await books.configure({ seller: { paymentDetails: null } });
});

test('PDF_FONT supplies the letters that our font lacks', async () => {
  const PDF_FONT = createRequire(import.meta.url).resolve('dejavu-fonts-ttf/ttf/DejaVuMathTeXGyre.ttf');
  const { id } = await books.invoice(1, { reference: 'A 𝔄𝔅 B' });
  const other = await startStore({ DATABASE_URL: api.databaseUrl, PDF_FONT });
  expect((await pagesOf(`/api/invoices/${id}/pdf`))[0]).toContain('A \uFFFD\uFFFD B');
  expect((await pagesOf(`/api/invoices/${id}/pdf`, other))[0]).toContain('A 𝔄𝔅 B');
  await other.process.stop();
  await expect(startStore({ DATABASE_URL: api.databaseUrl, PDF_FONT: 'package.json' })).rejects.toThrow(
    'PDF_FONT must be',
  );
});

test('with emailInvoices, the customer gets the PDF of each invoice from then on', async () => {
  const { id: customerId } = await books.customer({ email: 'buyer@shop.example' });
  await books.invoice(1, { customerId });
  await books.configure({ emailInvoices: true });
  await books.invoice(2);
  await books.invoice(3, { customerId });
  await until(() => smtp.mails.some(({ text }) => text.includes('pay 3.00 EUR')));
  await until(async () => (await api.sql(`SELECT FROM pgboss.job WHERE name = 'mail'`)).length === 0);
  const letters = smtp.mails.filter(({ text }) => text.includes('application/pdf'));
  expect(letters.map(({ to }) => to)).toEqual([['buyer@shop.example']]);
  const [, attachment] = /filename=invoice-R-\d+\.pdf\s+([\w+/=\s]+)/.exec(letters[0].text);
  expect((await textOf(Buffer.from(attachment, 'base64')))[0]).toContain('Total 3.00 EUR');
});
