import { Button, Flex, Form, Input } from 'antd';
import { type Schemas, unwrap } from 'inventrack/client';
import type { ReactNode } from 'react';
import { useNavigate } from 'react-router';
import { useSession } from '../session/session';
import { FormDialog } from '../common/FormDialog';
import { NumberField } from '../common/NumberField';
import { SearchField } from '../common/SearchField';
import { customerSource, productSource } from './sources';

export function NewOrderDialog({ onClose }: { onClose: () => void }): ReactNode {
  const session = useSession();
  const { api } = session;
  const navigate = useNavigate();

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
                <SearchField
                  name={[name, 'productId']}
                  label="Product"
                  required
                  autoFocus
                  source={productSource(session)}
                  style={{ flex: 1, minWidth: 0 }}
                />
                <NumberField name={[name, 'quantity']} label="Quantity" required style={{ width: 160 }} />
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
        <SearchField
          name="customerId"
          label="Customer"
          source={customerSource(session)}
          style={{ flex: 1, minWidth: 0 }}
        />
        <Form.Item name="reference" label="Reference">
          <Input />
        </Form.Item>
      </Flex>
    </FormDialog>
  );
}
