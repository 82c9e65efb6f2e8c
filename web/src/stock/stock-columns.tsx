import type { Schemas } from 'inventrack/client';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { at } from '../common/calls';
import { actions, type Column, figure, longText, text } from '../common/DataTable';
import { AS_FILE } from '../common/FileButton';
import { formatNumber } from '../common/format';
import { LocationName } from '../common/names';
import { SubPages } from '../common/Page';
import { Status } from '../common/Status';
import { Action } from '../forms/Action';
import { Fields } from '../forms/fields';
import { NumberField } from '../forms/NumberField';
import { LotsField } from '../forms/stock-fields';
import type { Session } from '../session/session';
import { PrintLabels } from './stock-actions';

type Lot = Schemas['LotDto'];
export type Level = {
  productId: number;
  locationId: number;
  onHand: number;
  reserved: number | null;
  available: number | null;
  reorderLevel?: number | null;
};

export const LEVEL_COLUMNS: Column<Level>[] = [
  figure('On hand', ({ onHand }) => formatNumber(onHand)),
  figure('Reserved', ({ reserved }) => formatNumber(reserved ?? 0)),
  figure('Available', ({ available }) => formatNumber(available ?? 0)),
  figure('Reorder level', ({ reorderLevel }) => typeof reorderLevel === 'number' && formatNumber(reorderLevel)),
  actions(({ productId, locationId, onHand, reorderLevel }) => (
    <Action<Schemas['SetStockDto']>
      label="Set"
      title="Set the count or reorder level here"
      look="small"
      isEdit
      initial={{ quantityInStock: onHand, reorderLevel }}
      submit={(api, body) => api.PATCH('/api/products/{id}/stock', { ...at(productId), body: { ...body, locationId } })}
    >
      <Fields>
        <NumberField name="quantityInStock" label="On hand" required autoFocus />
        <NumberField name="reorderLevel" label="Reorder level" placeholder="The product's" />
      </Fields>
      <LotsField name={['lots']} productId={productId} comesIn />
    </Action>
  )),
];

export const LotStatus = ({ lot }: { lot: Lot }): ReactNode => (
  <Status is={lot.isBlocked ? 'blocked' : !lot.isSellable && 'expired'} />
);

export const LotPlaces = ({ lot }: { lot: Lot }): ReactNode =>
  lot.locations.map(({ locationId, onHand }) => (
    <div key={locationId}>
      <LocationName id={locationId} />: {formatNumber(onHand)}
    </div>
  ));

export const LotLabels = ({ id, isSmall }: { id: number; isSmall?: boolean }): ReactNode => (
  <PrintLabels
    isSmall={isSmall}
    load={(api, query) => api.GET('/api/lots/{id}/label.pdf', { params: { path: { id }, query }, ...AS_FILE })}
  />
);

export function lotColumns({ day }: Session, namesProduct = true): Column<Lot>[] {
  return [
    text('Lot', (lot) => (
      <>
        <Link to={`/lots/${lot.id}`}>{lot.code}</Link> <LotStatus lot={lot} />
      </>
    )),
    ...(namesProduct
      ? [
          longText<Lot>('Product', ({ productId, productName }) => (
            <Link to={`/products/${productId}`}>{productName}</Link>
          )),
        ]
      : []),
    text('Expires', ({ expiresOn }) => expiresOn && day(expiresOn)),
    text('Where', (lot) => <LotPlaces lot={lot} />),
    figure('On hand', ({ onHand }) => formatNumber(onHand)),
    actions(({ id }) => <LotLabels id={id} isSmall />),
  ];
}

export const StockPages = (): ReactNode => (
  <SubPages of={{ '/stock': 'What lies where', '/stock/low': 'Low stock', '/stock/movements': 'Movements' }} />
);
