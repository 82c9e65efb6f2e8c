import type { Schemas } from 'inventrack/client';
import { type Column, figure, text } from '../common/DataTable';
import { formatNumber } from '../common/format';
import { Named } from '../common/names';
import { Thumbnail } from '../common/Thumbnail';
import type { Session } from '../session/session';

/** What a list shows of a product. */
export type Listed = Pick<
  Schemas['ProductDto'],
  | 'id'
  | 'sku'
  | 'name'
  | 'category'
  | 'price'
  | 'isActive'
  | 'trackInventory'
  | 'quantityInStock'
  | 'quantityAvailable'
  | 'images'
> & { salePrice?: number | null };

export function productColumns({ money }: Session): Column<Listed>[] {
  return [
    text('Product', ({ id, name, sku, images, isActive }) => (
      <Named
        id={id}
        name={name}
        sku={isActive ? sku : `${sku} · inactive`}
        picture={<Thumbnail path={images[0]} name={name} />}
      />
    )),
    figure('Price', ({ price, salePrice }) => money(salePrice ?? price)),
    figure('In stock', ({ quantityInStock, trackInventory }) => trackInventory && formatNumber(quantityInStock)),
    figure('Available', ({ quantityAvailable, trackInventory }) =>
      trackInventory ? formatNumber(quantityAvailable) : 'Not tracked',
    ),
    text('Category', ({ category }) => category),
  ];
}
