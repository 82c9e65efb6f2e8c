import type { Schemas } from 'inventrack/client';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { ALL, at, useLoad, where } from './calls';
import { ChoiceFilter } from './filters';

// Records that another one names only by their id. A name seldom changes, so it is read once.
const ONCE = { staleTime: 'static' } as const;

export const useProduct = (id: number | undefined): Schemas['ProductDto'] | undefined =>
  useLoad(['product', id], (api) => api.GET('/api/products/{id}', at(id!)), { enabled: id !== undefined }).data;

export const useLocations = (): Schemas['LocationDto'][] =>
  useLoad(['locations'], (api) => api.GET('/api/locations', where(ALL))).data?.items ?? [];

export function LocationName({ id }: { id: number }): ReactNode {
  const locations = useLocations();
  return locations.find((location) => location.id === id)?.name ?? (locations.length > 0 && 'A deleted location');
}

export function LocationFilter(): ReactNode {
  return (
    <ChoiceFilter
      name="locationId"
      label="Location"
      of={{ '': 'All locations', ...Object.fromEntries(useLocations().map(({ id, name }) => [id, name])) }}
    />
  );
}

export function ProductName({ id }: { id: number }): ReactNode {
  const { data, error } = useLoad(['product name', id], (api) => api.GET('/api/products/{id}', at(id)), ONCE);
  return data ? <Named id={id} name={data.name} sku={data.sku} /> : error && 'A deleted product';
}

export function CustomerName({ id }: { id: number | null }): ReactNode {
  const { data } = useLoad(['customer name', id], (api) => api.GET('/api/customers/{id}', at(id!)), {
    ...ONCE,
    enabled: id !== null,
  });
  return data ? <Link to={`/customers/${id}`}>{data.name}</Link> : id === null && 'No customer';
}

export function SupplierName({ id }: { id: number }): ReactNode {
  return useLoad(['supplier', id], (api) => api.GET('/api/suppliers/{id}', at(id))).data?.name;
}

export const OrderLink = ({ id }: { id: number | null }): ReactNode =>
  id && <Link to={`/orders/${id}`}>Order {id}</Link>;

/** A product's name as a link, with its SKU below. */
export function Named({
  id,
  name,
  sku,
  picture,
}: {
  id: number;
  name: string;
  sku: string;
  picture?: ReactNode;
}): ReactNode {
  return (
    <div className="named">
      {picture}
      <div>
        <Link to={`/products/${id}`}>{name}</Link>
        <small>{sku}</small>
      </div>
    </div>
  );
}
