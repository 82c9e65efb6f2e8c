import type { Schemas } from 'inventrack/client';
import type { ReactNode } from 'react';
import { useNavigate } from 'react-router';
import { at, useLoad, usePageId, where } from '../common/calls';
import { DataTable, figure, longText, text } from '../common/DataTable';
import { AS_FILE } from '../common/FileButton';
import { useParameter } from '../common/filters';
import { formatNumber, formatPercent } from '../common/format';
import { Loaded } from '../common/Loaded';
import { LocationName, ProductName, SupplierName } from '../common/names';
import { Facts, Page, Section, Tile } from '../common/Page';
import { PagedList } from '../common/PagedList';
import { Status } from '../common/Status';
import { Confirm } from '../forms/Action';
import { HistoryList } from '../history/HistoryList';
import { useSession } from '../session/session';
import { Movements } from '../stock/Movements';
import { PrintLabels, StockActions } from '../stock/stock-actions';
import { type Level, LEVEL_COLUMNS, lotColumns } from '../stock/stock-columns';
import { Images } from './Images';
import { productColumns } from './product-columns';
import { EditProduct, NewProduct } from './ProductForm';

type Product = Schemas['ProductDto'];

function StockByLocation({ product: { id } }: { product: Product }): ReactNode {
  const query = useLoad(['stock of', id], (api) => api.GET('/api/products/{id}/stock', at(id)));
  return (
    <Section title="Stock by location">
      <Loaded query={query}>
        {({ locations }) => (
          <DataTable<Level>
            rows={locations.map((level) => ({ ...level, productId: id, id: level.locationId }))}
            empty="It has had no stock yet."
            columns={[text('Location', ({ locationId }) => <LocationName id={locationId} />), ...LEVEL_COLUMNS]}
          />
        )}
      </Loaded>
    </Section>
  );
}

function Variants({ product }: { product: Product }): ReactNode {
  const session = useSession();
  const group = product.group!;
  return (
    <Section title={`Variants of ${group}`} actions={<NewProduct sibling={product} />}>
      <PagedList
        queryKey={['variants', group]}
        load={(api, paging) => api.GET('/api/products', where({ ...paging, group }))}
        columns={[
          ...productColumns(session).slice(0, -1),
          longText<Product>('Options', ({ options }) => Object.values(options).join(', ')),
        ]}
      />
    </Section>
  );
}

function Details({ product }: { product: Product }): ReactNode {
  const { money } = useSession();
  const {
    sku,
    barcode,
    category,
    price,
    salePrice,
    cost,
    taxRate,
    supplierId,
    reorderLevel,
    weightGrams,
    options,
    description,
  } = product;
  return (
    <Section title="Details">
      <Facts
        of={{
          SKU: sku,
          Barcode: barcode,
          Category: category,
          Price: money(price),
          'Sale price': salePrice !== null && money(salePrice),
          Cost: typeof cost === 'number' && money(cost),
          'Tax rate': formatPercent(taxRate),
          Supplier: supplierId && <SupplierName id={supplierId} />,
          'Reorder level': formatNumber(reorderLevel),
          Weight: weightGrams && `${formatNumber(weightGrams)} g`,
          Options: Object.entries(options)
            .map((option) => option.join(': '))
            .join('\n'),
          Description: description,
        }}
      />
    </Section>
  );
}

export default function ProductPage(): ReactNode {
  const [id, session, navigate] = [usePageId(), useSession(), useNavigate()];
  const [code] = useParameter('lot');
  const query = useLoad(['product', id], (api) => api.GET('/api/products/{id}', at(id)));
  return (
    <Loaded query={query}>
      {(product) => {
        const isKit = product.components.length > 0;
        const amount = (quantity: number): string => `${formatNumber(quantity)} ${product.unit ?? ''}`;
        return (
          <Page
            title={product.name}
            status={
              <>
                <Status is={!product.isActive && 'inactive'} />
                <Status is={isKit && 'kit'} />
              </>
            }
            actions={
              <>
                {!isKit && <StockActions product={product} lotCode={code} />}
                <PrintLabels
                  load={(api, labels) =>
                    api.GET('/api/products/{id}/label.pdf', { params: { path: { id }, query: labels }, ...AS_FILE })
                  }
                />
                <EditProduct product={product} />
                <Confirm
                  label="Delete"
                  title="Delete the product"
                  isDanger
                  explanation="Its stock is written off. Its orders and history stay."
                  submit={(api) => api.DELETE('/api/products/{id}', at(id))}
                  onDone={() => void navigate('/products', { replace: true })}
                />
              </>
            }
          >
            {product.trackInventory && (
              <div className="tiles">
                <Tile name="Available" value={amount(product.quantityAvailable)} />
                <Tile name="In stock" value={amount(product.quantityInStock)} />
                <Tile
                  name="Reserved"
                  value={amount(product.quantityReserved)}
                  to={`/orders?productId=${id}&show=toShip`}
                />
                <Tile name="Unsellable" value={amount(product.quantityUnsellable)} />
              </div>
            )}
            {code && (
              <PagedList
                title="Scanned lot"
                queryKey={['scanned lot', id, code]}
                load={(api, paging) => api.GET('/api/lots', where({ ...paging, productId: id, code }))}
                columns={lotColumns(session, false)}
              />
            )}
            {isKit ? (
              <Section title="Components">
                <DataTable<Schemas['ComponentDto']>
                  rows={product.components}
                  columns={[
                    text('Product', ({ productId }) => <ProductName id={productId} />),
                    figure('In one kit', ({ quantity }) => formatNumber(quantity)),
                  ]}
                />
              </Section>
            ) : (
              <StockByLocation product={product} />
            )}
            {product.tracking !== 'none' && (
              <PagedList
                title="Lots"
                queryKey={['lots of', id]}
                load={(api, paging) =>
                  api.GET('/api/lots', where({ ...paging, productId: id, inStock: true, sort: 'expiresOn' }))
                }
                columns={lotColumns(session, false)}
              />
            )}
            <div className="columns">
              <Details product={product} />
              <Images product={product} />
            </div>
            {product.group && <Variants product={product} />}
            <Movements title="Movements" filter={{ productId: id }} />
            <HistoryList title="History" filter={{ resource: 'product', resourceId: id }} />
          </Page>
        );
      }}
    </Loaded>
  );
}
