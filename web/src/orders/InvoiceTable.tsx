import { App, Button, Form, Input, Space, Table, Tag } from 'antd';
import { type Schemas, unwrap } from 'inventrack/client';
import { type ReactNode, useState } from 'react';
import { useSession } from '../session/session';
import { formatDay } from '../common/format';
import { FormDialog } from '../common/FormDialog';
import { NumberField } from '../common/NumberField';
import { emptyAs, WIDE } from '../common/PagedTable';

type Invoice = Schemas['InvoiceDto'];

export function InvoiceTable({ invoices, emptyText }: { invoices: Invoice[]; emptyText: string }): ReactNode {
  const { api, canWrite, money } = useSession();
  const { message } = App.useApp();
  const [paying, setPaying] = useState<Invoice>();

  /** A plain link cannot carry the token. The tab is opened first, while the click still permits it. */
  async function openPdf({ id }: Invoice): Promise<void> {
    const tab = window.open();
    try {
      const pdf = await unwrap(api.GET('/api/invoices/{id}/pdf', { params: { path: { id } }, parseAs: 'blob' }));
      (tab ?? window).location.assign(URL.createObjectURL(pdf));
    } catch (error) {
      tab?.close();
      message.error((error as Error).message);
    }
  }

  const actions = (invoice: Invoice): ReactNode => (
    <Space>
      {canWrite && invoice.status === 'open' && (
        <Button size="small" onClick={() => setPaying(invoice)}>
          Record payment
        </Button>
      )}
      <Button size="small" onClick={() => void openPdf(invoice)}>
        Open invoice
      </Button>
    </Space>
  );

  return (
    <>
      <Table
        rowKey="id"
        size="middle"
        scroll={WIDE}
        dataSource={invoices}
        locale={emptyAs(emptyText)}
        pagination={{ hideOnSinglePage: true, showSizeChanger: false }}
        columns={[
          { title: 'Number', dataIndex: 'displayNumber' },
          { title: 'Due', dataIndex: 'dueAt', render: formatDay },
          {
            title: 'Status',
            render: (_, { status }) => <Tag color={status === 'paid' ? 'green' : 'gold'}>{status}</Tag>,
          },
          { title: 'Total', dataIndex: 'total', align: 'right', render: money },
          { title: 'Amount due', dataIndex: 'amountDue', align: 'right', render: money },
          { title: 'Actions', align: 'right', render: actions },
        ]}
      />
      {paying && (
        <FormDialog<Schemas['CreatePaymentDto']>
          title={`Payment of invoice ${paying.displayNumber}`}
          okText="Record"
          initialValues={{ amount: paying.amountDue }}
          submit={(body, headers) =>
            unwrap(api.POST('/api/invoices/{id}/payments', { params: { path: { id: paying.id } }, body, headers }))
          }
          onClose={() => setPaying(undefined)}
        >
          <NumberField name="amount" label="Amount" required autoFocus />
          <Form.Item name="reference" label="Reference">
            <Input />
          </Form.Item>
        </FormDialog>
      )}
    </>
  );
}
