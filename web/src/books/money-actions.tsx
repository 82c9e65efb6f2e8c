import type { Schemas } from 'inventrack/client';
import type { ReactNode } from 'react';
import { ALL, at, useLoad, where } from '../common/calls';
import { Action } from '../forms/Action';
import { ChoiceField, Fields, TextField } from '../forms/fields';
import { NumberField } from '../forms/NumberField';
import { SearchField } from '../forms/SearchField';
import { customerSource } from '../forms/sources';
import { useSession } from '../session/session';

type Funds = { paymentId: number } | { creditNoteId: number };

function MoneyFields({ hasDay }: { hasDay?: boolean }): ReactNode {
  return (
    <Fields>
      <NumberField name="amount" label="Amount" required autoFocus />
      <TextField name="method" label="Method" placeholder="Card, cash…" />
      <TextField name="reference" label="Reference" />
      {hasDay && <TextField name="receivedAt" label="Received on" type="date" extra="Today, if empty." />}
    </Fields>
  );
}

interface PaymentProps {
  /** Without it, the form asks for the customer. */
  of?: { invoiceId: number } | { orderId: number } | { customerId: number };
  amount?: number;
  label?: string;
  when?: boolean;
}

export function RecordPayment({ of, amount, label = 'Record payment', when }: PaymentProps): ReactNode {
  const session = useSession();
  const invoiceId = of && 'invoiceId' in of ? of.invoiceId : undefined;
  return (
    <Action<Schemas['ReceivePaymentDto']>
      label={label}
      okText="Record"
      look={of && !('customerId' in of) ? 'small' : undefined}
      when={when}
      initial={{ amount }}
      submit={(api, body, headers) =>
        invoiceId
          ? api.POST('/api/invoices/{id}/payments', { ...at(invoiceId), body, headers })
          : api.POST('/api/payments', { body: { ...body, ...of }, headers })
      }
    >
      {!of && <SearchField name="customerId" label="Customer" required source={customerSource(session)} />}
      <MoneyFields hasDay />
      {!invoiceId && <p className="faint">It settles open invoices, the oldest first. The rest stays as a credit.</p>}
    </Action>
  );
}

function InvoiceChoice({ customerId, orderId }: { customerId: number | null; orderId: number | null }): ReactNode {
  const { money } = useSession();
  const owner = customerId ? { customerId } : { orderId: orderId! };
  const { data } = useLoad(['open invoices', owner], (api) =>
    api.GET('/api/invoices', where({ ...ALL, ...owner, status: 'open' })),
  );
  const choices = data?.items.map(({ id, displayNumber, amountDue }) => ({
    value: id,
    label: `Invoice ${displayNumber}: ${money(amountDue)} due`,
  }));
  return <ChoiceField name="invoiceId" label="Invoice" required of={choices ?? []} />;
}

/** What can be done with the rest of a payment or a credit note. */
export function UseRest({
  funds,
  rest,
  owner,
}: {
  funds: Funds;
  rest: number;
  owner: Parameters<typeof InvoiceChoice>[0];
}): ReactNode {
  const common = { look: 'small', when: rest > 0, initial: { amount: rest } } as const;
  return (
    <>
      <Action<Schemas['InvoiceShareDto']>
        label="Use"
        title="Use it on an invoice"
        okText="Settle"
        {...common}
        submit={(api, body, headers) =>
          'paymentId' in funds
            ? api.POST('/api/payments/{id}/allocations', { ...at(funds.paymentId), body, headers })
            : api.POST('/api/credit-notes/{id}/allocations', { ...at(funds.creditNoteId), body, headers })
        }
      >
        <InvoiceChoice {...owner} />
        <NumberField name="amount" label="Amount" required />
      </Action>
      <Action<Schemas['CreateRefundDto']>
        label="Refund"
        okText="Record the refund"
        {...common}
        submit={(api, body, headers) => api.POST('/api/refunds', { body: { ...body, ...funds }, headers })}
      >
        <MoneyFields />
      </Action>
    </>
  );
}
