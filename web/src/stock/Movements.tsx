import type { paths, Schemas } from 'inventrack/client';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { at, where } from '../common/calls';
import { actions, figure, longText, text } from '../common/DataTable';
import { formatNumber, inWords } from '../common/format';
import { LocationName, ProductName } from '../common/names';
import { PagedList } from '../common/PagedList';
import { Status } from '../common/Status';
import { Undo } from '../forms/Action';
import { actorName } from '../history/HistoryList';
import { useSession } from '../session/session';

type Movement = Schemas['MovementDto'];
type Filter = NonNullable<paths['/api/stock/movements']['get']['parameters']['query']>;

const REVERSIBLE: Movement['kind'][] = ['adjustment', 'import', 'stocktake', 'revaluation'];
const CAUSE_PAGES: Record<string, string> = {
  order: 'orders',
  purchase_order: 'purchase-orders',
  stocktake: 'stocktakes',
};

function Cause({ movement: { causeType, causeId, reason, actor } }: { movement: Movement }): ReactNode {
  const page = CAUSE_PAGES[causeType ?? ''];
  return (
    <>
      {page && (
        <Link to={`/${page}/${causeId}`}>
          {inWords(causeType!)} {causeId}
        </Link>
      )}{' '}
      <span className="faint">{[reason, actorName(actor)].filter(Boolean).join(' · ')}</span>
    </>
  );
}

/** The ledger. With a `title` it is one product's. */
export function Movements({ title, filter }: { title?: string; filter: Filter }): ReactNode {
  const { time, money } = useSession();
  return (
    <PagedList<Movement>
      title={title}
      isMain={!title}
      queryKey={['movements', filter]}
      load={(api, paging) => api.GET('/api/stock/movements', where({ ...paging, ...filter, sort: '-id' }))}
      empty="No movements."
      columns={[
        ...(title ? [] : [text<Movement>('Product', ({ productId }) => <ProductName id={productId} />)]),
        text('Kind', ({ kind, reversedById }) => (
          <>
            {inWords(kind)} <Status is={reversedById !== null && 'undone'} />
          </>
        )),
        text('When', ({ createdAt }) => time(createdAt)),
        text('Where', ({ locationId, lotCode }) => (
          <>
            <LocationName id={locationId} />
            {lotCode && `, ${lotCode}`}
          </>
        )),
        figure('Change', ({ quantity }) => `${quantity > 0 ? '+' : ''}${formatNumber(quantity)}`),
        figure('Unit cost', ({ unitCost }) => money(unitCost)),
        longText('Why', (movement) => <Cause movement={movement} />),
        actions(({ id, kind, reversedById }) => (
          <Undo
            label="Reverse"
            title="Reverse the movement"
            when={REVERSIBLE.includes(kind) && !reversedById}
            explanation="Stock and value will be as if it had never been booked."
            submit={(api, body, headers) => api.POST('/api/stock/movements/{id}/reverse', { ...at(id), body, headers })}
          />
        )),
      ]}
    />
  );
}
