import type { Schemas } from 'inventrack/client';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { type Column, figure, longText, text } from '../common/DataTable';
import { OrderLink } from '../common/names';
import { Status } from '../common/Status';
import type { Session } from '../session/session';

export function orderColumns({ money, day }: Session): Column<Schemas['OrderDto']>[] {
  return [
    text('Order', ({ id, reference }) => (
      <>
        <OrderLink id={id} /> <span className="faint">{reference}</span>
      </>
    )),
    longText(
      'Customer',
      ({ customerId, customerName }) => customerName && <Link to={`/customers/${customerId}`}>{customerName}</Link>,
    ),
    text('Ordered', ({ orderedAt }) => day(orderedAt)),
    figure('Total', ({ total }) => money(total)),
    text('Status', (order) => <OrderStatus order={order} />),
  ];
}

export function OrderStatus({ order: { status, lines } }: { order: Schemas['OrderDto'] }): ReactNode {
  return (
    <>
      <Status is={status} />{' '}
      <Status is={lines.some(({ quantityBackordered }) => quantityBackordered > 0) && 'backordered'} />
    </>
  );
}
