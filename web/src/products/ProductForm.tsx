import { Form } from 'antd';
import { type Schemas, unwrap } from 'inventrack/client';
import type { ReactNode } from 'react';
import { useNavigate } from 'react-router';
import { at } from '../common/calls';
import { Action } from '../forms/Action';
import { CheckField, ChoiceField, Fields, Group, ListField, TextField } from '../forms/fields';
import { NumberField } from '../forms/NumberField';
import { SearchField } from '../forms/SearchField';
import { productSource, supplierSource } from '../forms/sources';
import { useSession } from '../session/session';

type Product = Schemas['ProductDto'];

/** The form has the options as a list. */
type Values<Body> = Omit<Body, 'options'> & { options?: { name: string; value: string }[] };

const valuesOf = <Shown extends Partial<Product>>(product: Shown): Values<Shown> => ({
  ...product,
  options: Object.entries(product.options ?? {}).map(([name, value]) => ({ name, value })),
});

const withOptions = <Body,>({ options, ...rest }: Values<Body>): Body =>
  ({
    ...rest,
    ...(options && { options: Object.fromEntries(options.map(({ name, value }) => [name, value])) }),
  }) as Body;

function ProductFields({ isNew }: { isNew?: boolean }): ReactNode {
  const session = useSession();
  const isPlain = Form.useWatch((values: Partial<Product>) => values.tracking === 'none' && !values.components?.length);
  return (
    <>
      <TextField name="name" label="Name" required autoFocus />
      <Fields>
        <TextField name="sku" label="SKU" placeholder={isNew ? 'Generated' : ''} required={!isNew} />
        <TextField name="barcode" label="Barcode" />
        <TextField name="category" label="Category" />
        <NumberField name="weightGrams" label="Weight in grams" />
        <NumberField
          name="price"
          label="Price"
          required
          extra={session.store.pricesIncludeTax ? 'With tax.' : 'Before tax.'}
        />
        <NumberField name="salePrice" label="Sale price" />
        <NumberField name="cost" label="Cost" />
        <NumberField name="taxRate" label="Tax rate" required isPercent />
      </Fields>
      <TextField name="description" label="Description" type="lines" />
      <Group title="Stock">
        <Fields>
          {isNew && isPlain && <NumberField name="quantityInStock" label="Opening stock" />}
          <NumberField name="reorderLevel" label="Reorder level" required />
          <TextField name="unit" label="Unit" placeholder="kg, m…" />
          <NumberField name="quantityStep" label="Sold in steps of" />
          <ChoiceField
            name="tracking"
            label="Tracking"
            required
            of={{ none: 'Quantity only', lot: 'Lots', serial: 'Serial numbers' }}
          />
          <SearchField name="supplierId" label="Supplier" className="double" source={supplierSource(session)} />
        </Fields>
        <div className="row">
          <CheckField name="isActive" label="Can be ordered" />
          <CheckField name="trackInventory" label="Track its stock" />
          <CheckField name="allowBackorder" label="Allow backorders" />
        </div>
      </Group>
      <Group title="Variant">
        <TextField name="group" label="Variant group" extra="Variants share it, and differ in their options." />
        <ListField name="options" noun="option">
          {(index) => (
            <>
              <TextField name={[index, 'name']} label="Option" placeholder="Size" required />
              <TextField name={[index, 'value']} label="Value" required />
            </>
          )}
        </ListField>
      </Group>
      <Group title="Kit">
        <ListField name="components" noun="component" blank={{ quantity: 1 }}>
          {(index) => (
            <>
              <SearchField
                name={[index, 'productId']}
                label="Component"
                className="triple"
                required
                source={productSource(session)}
              />
              <NumberField name={[index, 'quantity']} label="In one kit" required />
            </>
          )}
        </ListField>
      </Group>
    </>
  );
}

const BLANK = { taxRate: 0, reorderLevel: 0, tracking: 'none', isActive: true, trackInventory: true } as const;

/** With `sibling`, a further variant of that product. */
export function NewProduct({ sibling }: { sibling?: Product }): ReactNode {
  const navigate = useNavigate();
  type Body = Schemas['CreateProductDto'];
  const initial = sibling
    ? valuesOf({ ...sibling, sku: undefined, barcode: undefined, quantityInStock: undefined })
    : BLANK;
  return (
    <Action<Values<Body>, Product>
      label={sibling ? 'New variant' : 'New product'}
      okText="Create"
      look={sibling ? 'small' : 'primary'}
      width={760}
      initial={initial}
      submit={(api, values, headers) => api.POST('/api/products', { body: withOptions<Body>(values), headers })}
      onDone={({ id }) => void navigate(`/products/${id}`)}
    >
      <ProductFields isNew />
    </Action>
  );
}

/** A sale changes a product's ETag but none of these fields, so `reread` compares the fields instead. */
export function EditProduct({ product }: { product: Product }): ReactNode {
  type Body = Schemas['PatchProductDto'];
  const own = at(product.id);
  return (
    <Action<Values<Body>>
      label="Edit"
      title="Edit product"
      width={760}
      isEdit
      initial={valuesOf(product)}
      reread={async (api) =>
        valuesOf(await unwrap(api.GET('/api/products/{id}', { ...own, headers: { 'Cache-Control': 'no-cache' } })))
      }
      submit={(api, changed) => api.PATCH('/api/products/{id}', { ...own, body: withOptions<Body>(changed) })}
    >
      <ProductFields />
    </Action>
  );
}
