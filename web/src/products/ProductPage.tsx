import { useQuery } from '@tanstack/react-query';
import { Button, Card, Descriptions } from 'antd';
import { unwrap } from 'inventrack/client';
import { type ReactNode, useState } from 'react';
import { useParams } from 'react-router';
import { useSession } from '../session/session';
import { formatNumber } from '../common/format';
import { Loaded } from '../common/Loaded';
import { PageTitle } from '../common/PageTitle';
import { AdjustStockDialog, EditProductDialog } from './ProductDialogs';
import { StockHistory } from './StockHistory';

export function ProductPage(): ReactNode {
  const { api, canWrite, money } = useSession();
  const id = Number(useParams().id);
  const [dialog, setDialog] = useState<'edit' | 'adjust'>();
  const close = (): void => setDialog(undefined);
  const query = useQuery({
    queryKey: ['product', id],
    queryFn: () => unwrap(api.GET('/api/products/{id}', { params: { path: { id } } })),
  });

  return (
    <Loaded query={query}>
      {(product) => (
        <>
          <PageTitle title={product.name}>
            {canWrite && <Button onClick={() => setDialog('edit')}>Edit</Button>}
            {canWrite && (
              <Button type="primary" onClick={() => setDialog('adjust')}>
                Adjust stock
              </Button>
            )}
          </PageTitle>
          {dialog === 'edit' && <EditProductDialog id={id} onClose={close} />}
          {dialog === 'adjust' && <AdjustStockDialog id={id} onClose={close} />}
          <Card>
            <Descriptions
              items={[
                { label: 'SKU', children: product.sku },
                { label: 'Category', children: product.category ?? '–' },
                {
                  label: 'Price',
                  children:
                    product.salePrice === null
                      ? money(product.price)
                      : `${money(product.salePrice)} (usually ${money(product.price)})`,
                },
                {
                  label: 'In stock',
                  children: product.trackInventory ? formatNumber(product.quantityInStock) : 'Not tracked',
                },
                { label: 'Reserved', children: formatNumber(product.quantityReserved) },
                {
                  label: 'Available',
                  children: product.isActive ? formatNumber(product.quantityAvailable) : 'Inactive',
                },
              ]}
            />
          </Card>
          <Card title="Stock history">
            <StockHistory productId={id} />
          </Card>
        </>
      )}
    </Loaded>
  );
}
