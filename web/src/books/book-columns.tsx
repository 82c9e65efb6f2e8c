import type { Schemas } from 'inventrack/client';
import { Link } from 'react-router';
import { at } from '../common/calls';
import { actions, type Column, figure, text } from '../common/DataTable';
import { AS_FILE, FileButton } from '../common/FileButton';
import { CustomerName, OrderLink } from '../common/names';
import { Status } from '../common/Status';
import { Undo } from '../forms/Action';
import type { Session } from '../session/session';
import { RecordPayment, UseRest } from './money-actions';

type Invoice = Schemas['InvoiceDto'];

function statusOf({ voidedAt, status, dueAt, amountPaid, amountCredited }: Invoice): string {
  if (voidedAt) return 'voided';
  if (status === 'paid' && amountPaid === 0 && amountCredited > 0) return 'credited';
  return status === 'open' && Date.parse(dueAt) < Date.now() ? 'overdue' : status;
}

const buyer = <Row extends Pick<Invoice, 'customerId' | 'billTo'>>(): Column<Row> =>
  text(
    'Customer',
    ({ customerId, billTo }) => customerId && <Link to={`/customers/${customerId}`}>{billTo.name}</Link>,
  );

export function invoiceColumns({ money, day }: Session): Column<Invoice>[] {
  return [
    text('Invoice', (invoice) => (
      <>
        <strong>{invoice.displayNumber}</strong> <Status is={statusOf(invoice)} />
      </>
    )),
    buyer(),
    text('Order', ({ orderId }) => <OrderLink id={orderId} />),
    text('Issued', ({ issuedOn }) => day(issuedOn)),
    text('Due on', ({ dueAt }) => day(dueAt)),
    figure('Total', ({ total }) => money(total)),
    figure('Due', ({ amountDue }) => money(amountDue)),
    actions(({ id, amountDue }) => (
      <>
        <RecordPayment of={{ invoiceId: id }} amount={amountDue} when={amountDue > 0} />
        <FileButton
          isSmall
          label="Open invoice"
          load={(api) => api.GET('/api/invoices/{id}/pdf', { ...at(id), ...AS_FILE })}
        />
      </>
    )),
  ];
}

export function creditNoteColumns({ money, day }: Session): Column<Schemas['CreditNoteDto']>[] {
  return [
    text('Credit note', ({ displayNumber, reason }) => (
      <>
        <strong>{displayNumber}</strong> <span className="faint">{reason}</span>
      </>
    )),
    buyer(),
    text('Order', ({ orderId }) => <OrderLink id={orderId} />),
    text('Issued', ({ issuedOn }) => day(issuedOn)),
    figure('Total', ({ total }) => money(total)),
    figure('Owed', ({ amountOwed }) => money(amountOwed)),
    actions(({ id, amountOwed, customerId, orderId }) => (
      <>
        <UseRest funds={{ creditNoteId: id }} rest={amountOwed} owner={{ customerId, orderId }} />
        <FileButton
          isSmall
          label="Open credit note"
          load={(api) => api.GET('/api/credit-notes/{id}/pdf', { ...at(id), ...AS_FILE })}
        />
      </>
    )),
  ];
}

type Money = Schemas['CustomerPaymentDto'] | Schemas['RefundDto'];

const moneyColumns = <Row extends Money>({ money, day }: Session, dayOf: (row: Row) => string): Column<Row>[] => [
  text('Day', (row) => (
    <>
      {day(dayOf(row))} <Status is={row.reversedAt && 'reversed'} />
    </>
  )),
  text('Customer', ({ customerId }) => <CustomerName id={customerId} />),
  text('Order', ({ orderId }) => <OrderLink id={orderId} />),
  text('Method', ({ method, reference }) => [method, reference].filter(Boolean).join(' · ')),
  figure('Amount', ({ amount }) => money(amount)),
];

export function paymentColumns(session: Session): Column<Schemas['CustomerPaymentDto']>[] {
  return [
    ...moneyColumns<Schemas['CustomerPaymentDto']>(session, ({ receivedAt }) => receivedAt),
    figure('Unused', ({ amountUnallocated }) => amountUnallocated > 0 && session.money(amountUnallocated)),
    actions(({ id, amountUnallocated, customerId, orderId, reversedAt }) => (
      <>
        <UseRest funds={{ paymentId: id }} rest={amountUnallocated} owner={{ customerId, orderId }} />
        <Undo
          label="Reverse"
          title="Reverse the payment"
          when={!reversedAt}
          explanation="For a payment that was mistyped or has bounced. Its invoices are open again."
          submit={(api, body) => api.POST('/api/payments/{id}/reverse', { ...at(id), body })}
        />
      </>
    )),
  ];
}

export function refundColumns(session: Session): Column<Schemas['RefundDto']>[] {
  return [
    ...moneyColumns<Schemas['RefundDto']>(session, ({ createdAt }) => createdAt),
    actions(({ id, reversedAt }) => (
      <Undo
        label="Reverse"
        title="Reverse the refund"
        when={!reversedAt}
        explanation="The amount is owed to the customer again."
        submit={(api, body) => api.POST('/api/refunds/{id}/reverse', { ...at(id), body })}
      />
    )),
  ];
}
