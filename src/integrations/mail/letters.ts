import { dueDayOf } from '../../billing/invoices/invoice-printout.js';
import type { InvoiceDto } from '../../billing/invoices/invoice.dto.js';
import type { PdfFile } from '../../billing/pdf/pdf.service.js';
import { quotedAmountOf, stepsToTotal } from '../../billing/pdf/priced-printout.js';
import type { CustomerDto } from '../../customers/customer.dto.js';
import type { Currency } from '../../platform/numbers/currency.js';
import type { Decimal } from '../../platform/numbers/decimal.js';
import type { OrderDto } from '../../sales/orders/order.dto.js';
import type { EventDto } from '../events/event.dto.js';

/** Plain text only, so that nothing in a name can become markup. */
export interface Letter {
  to: string | { name: string; address: string };
  subject: string;
  text: string;
  attachments?: { filename: string; contentType: string; content: Buffer }[];
}

export function orderConfirmation(order: OrderDto, { name }: CustomerDto, address: string, currency: Currency): Letter {
  const money = (amount: Decimal): string => `${amount.toFixed(currency.places)} ${currency.code}`;
  const title = order.reference ?? `${order.id}`;
  const text = [
    `Dear ${name},`,
    '',
    `Thank you for your order ${title}.`,
    '',
    ...order.lines.map(
      (line) =>
        `${line.quantity.toString()} × ${line.name} (${line.sku}): ${money(quotedAmountOf(line, order.pricesIncludeTax))}`,
    ),
    '',
    ...stepsToTotal(order).map(([label, amount]) => `${label}: ${money(amount)}`),
  ];
  return { to: { name, address }, subject: `Your order ${title} is confirmed`, text: text.join('\n') };
}

export function invoiceLetter(invoice: InvoiceDto, pdf: PdfFile, to: Letter['to'], { places, code }: Currency): Letter {
  const { displayNumber, billTo, seller, orderReference, orderId, total, amountDue } = invoice;
  const text = [
    `Dear ${billTo.name},`,
    '',
    `Attached is invoice ${displayNumber} for your order ${orderReference ?? orderId}, over ${total.toFixed(places)} ${code}.`,
    amountDue.isZero()
      ? 'Nothing is due on it.'
      : `Please pay ${amountDue.toFixed(places)} ${code} by ${dueDayOf(invoice)}.`,
    ...(amountDue.isPositive() && seller.paymentDetails ? ['', seller.paymentDetails] : []),
    ...(seller.name ? ['', seller.name] : []),
  ];
  return {
    to,
    subject: `Invoice ${displayNumber}${seller.name ? ` from ${seller.name}` : ''}`,
    text: text.join('\n'),
    attachments: [{ filename: pdf.name, contentType: pdf.mediaType, content: pdf.bytes }],
  };
}

/** Products that ran low together, as in an import, share one letter. */
export function lowStockAlert(events: EventDto[], to: string): Letter {
  const products = events.map(({ data }) => data as { sku: string; quantityAvailable: number; reorderLevel: number });
  const lines = products.map(
    (each) => `${each.sku}: ${each.quantityAvailable} available, reorder level ${each.reorderLevel}`,
  );
  const subject = `Low stock: ${products.length === 1 ? products[0]?.sku : `${products.length} products`}`;
  return { to, subject, text: lines.join('\n') };
}
