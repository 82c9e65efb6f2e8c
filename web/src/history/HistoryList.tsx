import type { paths, Schemas } from 'inventrack/client';
import type { ComponentType, ReactNode } from 'react';
import { Link } from 'react-router';
import { where } from '../common/calls';
import { longText, text } from '../common/DataTable';
import { formatNumber, formatPercent, type Formats, inWords } from '../common/format';
import { CustomerName, LocationName, ProductName, SupplierName } from '../common/names';
import { PagedList } from '../common/PagedList';
import { useSession } from '../session/session';

type Entry = Schemas['HistoryEntryDto'];
type Filter = NonNullable<paths['/api/history']['get']['parameters']['query']>;

const NAMES_OF: Record<string, ComponentType<{ id: number }>> = {
  productId: ProductName,
  customerId: CustomerName,
  locationId: LocationName,
  supplierId: SupplierName,
};
const PAGES_OF: Record<string, string> = {
  order: 'orders',
  product: 'products',
  customer: 'customers',
  purchase_order: 'purchase-orders',
  stocktake: 'stocktakes',
  lot: 'lots',
};

/** The name in `key:1 (Web shop)`. */
export const actorName = (actor: string): string =>
  /\((.*)\)$/.exec(actor)?.[1]?.replace('ADMIN_API_KEY', 'Admin key') ?? inWords(actor);

function showField(name: string, value: unknown, formats: Formats): ReactNode {
  if (typeof value === 'string' && name === 'status') return inWords(value).toLowerCase();
  if (typeof value !== 'number') return show(value, formats);
  if (/rate$/i.test(name)) return formatPercent(value);
  const Name = NAMES_OF[name];
  if (Name) return <Name id={value} />;
  return /price|cost|amount|total|tax$/i.test(name) ? formats.money(value) : formatNumber(value);
}

function show(value: unknown, formats: Formats): string {
  if (value === null || value === undefined) return 'none';
  if (typeof value === 'number') return formatNumber(value);
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  if (typeof value === 'string') return /^\d{4}-\d\d-\d\dT/.test(value) ? formats.time(value) : value.slice(0, 120);
  if (Array.isArray(value)) return value.map((entry) => show(entry, formats)).join('; ') || 'none';
  if (typeof value === 'object' && 'sku' in value && 'quantity' in value)
    return `${show(value.quantity, formats)} × ${show(value.sku, formats)}${'net' in value ? ` for ${formats.money(Number(value.net))}` : ''}`;
  return (
    Object.values(value)
      .filter((part) => part !== null)
      .map((part) => show(part, formats))
      .join(', ') || 'none'
  );
}

function Changes({ entry: { changes, action } }: { entry: Entry }): ReactNode {
  const formats = useSession();
  // The other fields of a new record are mostly defaults, and ids say nothing to a person.
  const isShown = (name: string): boolean =>
    action === 'created'
      ? /^(name|sku|price|amount|total|status|email|role|displayNumber)$/.test(name)
      : !/^(shipment|return|receipt|movement)Id$/.test(name);
  const listed = Object.entries(changes as Record<string, { from: unknown; to: unknown }>).filter(([name]) =>
    isShown(name),
  );
  return listed.map(([name, { from, to }]) => (
    <div key={name} style={{ overflowWrap: 'anywhere' }}>
      {inWords(name.replace(/Id$/, ''))}: {action !== 'created' && <>{showField(name, from, formats)} → </>}
      {showField(name, to, formats)}
    </div>
  ));
}

function Subject({ entry: { resource, resourceId } }: { entry: Entry }): ReactNode {
  const Name = NAMES_OF[`${resource}Id`];
  if (Name && resourceId) return <Name id={resourceId} />;
  const name = `${inWords(resource)} ${resourceId ?? ''}`;
  return PAGES_OF[resource] ? <Link to={`/${PAGES_OF[resource]}/${resourceId}`}>{name}</Link> : name;
}

/** Who changed what. With a `title` it is one record's. */
export function HistoryList({ title, filter }: { title?: string; filter: Filter }): ReactNode {
  const { time } = useSession();
  return (
    <PagedList<Entry>
      title={title}
      isMain={!title}
      queryKey={['history', filter]}
      load={(api, paging) => api.GET('/api/history', where({ ...paging, ...filter }))}
      empty="No changes."
      columns={[
        ...(title ? [] : [text<Entry>('Record', (entry) => <Subject entry={entry} />)]),
        text('What', ({ action }) => inWords(action)),
        text('When', ({ createdAt }) => time(createdAt)),
        text('Who', ({ actor }) => actorName(actor)),
        longText('Changes', (entry) => <Changes entry={entry} />),
      ]}
    />
  );
}
