import { Button, Flex, Form, Input, InputNumber } from 'antd';
import { type Schemas, unwrap } from 'inventrack/client';
import type { ReactNode } from 'react';
import { useNavigate } from 'react-router';
import { useSession } from '../session/session';
import { formatNumber } from '../common/format';
import { FormDialog } from '../common/FormDialog';
import { SearchSelect } from '../common/SearchSelect';

type Choices = Promise<{ value: number; label: string }[]>;

export function NewOrderDialog({ onClose }: { onClose: () => void }): ReactNode {
  const { api, money } = useSession();
  const navigate = useNavigate();

  async function searchProducts(name: string, signal: AbortSignal): Choices {
    const { items } = await unwrap(
      api.GET('/api/products/search', { params: { query: { name, isActive: true } }, signal }),
    );
    return items.map((product) => {
      const stock = product.trackInventory ? ` · ${formatNumber(product.quantityAvailable)} available` : '';
      return { value: product.id, label: `${product.name} · ${money(product.salePrice ?? product.price)}${stock}` };
    });
  }

  async function searchCustomers(name: string, signal: AbortSignal): Choices {
    const { items } = await unwrap(api.GET('/api/customers', { params: { query: { name } }, signal }));
    return items.map(({ id: value, name: label }) => ({ value, label }));
  }

  return (
    <FormDialog<Schemas['PlaceOrderDto']>
      title="New order"
      okText="Place order"
      width={720}
      initialValues={{ lines: [{ quantity: 1 }] }}
      submit={async (body, headers) =>
        navigate(`/orders/${(await unwrap(api.POST('/api/orders', { body, headers }))).id}`)
      }
      onClose={onClose}
    >
      <Form.List name="lines">
        {(lines, { add, remove }) => (
          <>
            {lines.map(({ key, name }) => (
              <Flex key={key} gap="middle">
                <Form.Item
                  name={[name, 'productId']}
                  label="Product"
                  rules={[{ required: true }]}
                  style={{ flex: 1, minWidth: 0 }}
                >
                  <SearchSelect autoFocus noun="products" search={searchProducts} />
                </Form.Item>
                <Form.Item name={[name, 'quantity']} label="Quantity" rules={[{ required: true }]}>
                  <InputNumber />
                </Form.Item>
                <Form.Item label=" ">
                  <Button disabled={lines.length === 1} onClick={() => remove(name)}>
                    Remove
                  </Button>
                </Form.Item>
              </Flex>
            ))}
            <Form.Item>
              <Button type="dashed" onClick={() => add({ quantity: 1 })}>
                Add a line
              </Button>
            </Form.Item>
          </>
        )}
      </Form.List>
      <Flex gap="middle">
        <Form.Item name="customerId" label="Customer" style={{ flex: 1, minWidth: 0 }}>
          <SearchSelect allowClear noun="customers" search={searchCustomers} />
        </Form.Item>
        <Form.Item name="reference" label="Reference">
          <Input />
        </Form.Item>
      </Flex>
    </FormDialog>
  );
}
