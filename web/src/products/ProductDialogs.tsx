import { useQuery } from '@tanstack/react-query';
import { Checkbox, Col, Form, Input, Row, Select } from 'antd';
import { type Schemas, unwrap } from 'inventrack/client';
import type { ReactNode } from 'react';
import { useSession } from '../session/session';
import { FormDialog } from '../common/FormDialog';
import { Failed } from '../common/Loaded';
import { NumberField } from '../common/NumberField';

type Values = Schemas['CreateProductDto'];

interface Props {
  id: number;
  onClose: () => void;
}

/** An emptied text box means "none". The SKU cannot be none, and so is generated or kept. */
const bodyOf = (values: Values): Values => ({
  ...values,
  sku: values.sku || undefined,
  category: values.category || null,
  barcode: values.barcode || null,
});

function ProductFields({ isNew }: { isNew: boolean }): ReactNode {
  const text = (name: keyof Values, label: string, placeholder?: string): ReactNode => (
    <Col xs={12} sm={8}>
      <Form.Item name={name} label={label}>
        <Input placeholder={placeholder} />
      </Form.Item>
    </Col>
  );
  const number = (name: keyof Values, label: string, required = false): ReactNode => (
    <Col xs={12} sm={8}>
      <NumberField name={name} label={label} required={required} />
    </Col>
  );
  return (
    <>
      <Form.Item name="name" label="Name" rules={[{ required: true }]}>
        <Input autoFocus />
      </Form.Item>
      <Row gutter={16}>
        {text('sku', 'SKU', isNew ? 'Generated' : '')}
        {text('category', 'Category')}
        {text('barcode', 'Barcode')}
        {number('price', 'Price', true)}
        {number('salePrice', 'Sale price')}
        {number('cost', 'Cost')}
        {number('taxRate', 'Tax rate (0.2 is 20%)', true)}
        {number('reorderLevel', 'Reorder level', true)}
        {isNew && number('quantityInStock', 'Opening stock', true)}
      </Row>
      <Form.Item name="isActive" valuePropName="checked" noStyle>
        <Checkbox>Can be ordered</Checkbox>
      </Form.Item>
      <Form.Item name="trackInventory" valuePropName="checked">
        <Checkbox>Track its stock</Checkbox>
      </Form.Item>
    </>
  );
}

export function NewProductDialog({ onClose }: Omit<Props, 'id'>): ReactNode {
  const { api } = useSession();
  return (
    <FormDialog<Values>
      title="New product"
      okText="Create"
      width={640}
      initialValues={{ taxRate: 0, reorderLevel: 0, quantityInStock: 0, isActive: true, trackInventory: true }}
      submit={(values, headers) => unwrap(api.POST('/api/products', { body: bodyOf(values), headers }))}
      onClose={onClose}
    >
      <ProductFields isNew />
    </FormDialog>
  );
}

export function EditProductDialog({ id, onClose }: Props): ReactNode {
  const { api } = useSession();
  const params = { path: { id } };
  // Never refreshed behind the user's back: the ETag must be that of the values which they started from.
  const { data, error, refetch } = useQuery({
    queryKey: ['product to edit', id],
    async queryFn() {
      const call = api.GET('/api/products/{id}', { params });
      return { product: await unwrap(call), etag: (await call).response.headers.get('ETag') };
    },
    staleTime: 'static',
    gcTime: 0,
  });
  if (!data) return error && <Failed error={error} onRetry={() => void refetch()} />;
  return (
    <FormDialog<Values>
      key={data.etag}
      title="Edit product"
      okText="Save"
      width={640}
      initialValues={data.product}
      submit={(values) =>
        unwrap(api.PATCH('/api/products/{id}', { params, body: bodyOf(values), headers: { 'If-Match': data.etag } }))
      }
      onReload={() => void refetch()}
      onClose={onClose}
    >
      <ProductFields isNew={false} />
    </FormDialog>
  );
}

export function AdjustStockDialog({ id, onClose }: Props): ReactNode {
  const { api } = useSession();
  const { data, error, isPending } = useQuery({
    queryKey: ['locations'],
    queryFn: () => unwrap(api.GET('/api/locations', { params: { query: { pageSize: 500 } } })),
  });
  return (
    <FormDialog<Schemas['AdjustmentDto']>
      title="Adjust stock"
      okText="Book"
      initialValues={{ locationId: 1 }}
      submit={(values, headers) =>
        unwrap(api.POST('/api/stock/adjustments', { body: { ...values, productId: id }, headers }))
      }
      onClose={onClose}
    >
      <NumberField name="quantity" label="Change" extra="Negative to take stock out." required autoFocus />
      <Form.Item name="locationId" label="Location" extra={error?.message}>
        <Select loading={isPending} options={data?.items.map(({ id: value, name: label }) => ({ value, label }))} />
      </Form.Item>
      <Form.Item name="reason" label="Reason">
        <Input />
      </Form.Item>
    </FormDialog>
  );
}
