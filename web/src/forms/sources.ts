import { type Schemas, unwrap } from 'inventrack/client';
import { at, where } from '../common/calls';
import { formatNumber } from '../common/format';
import type { Session } from '../session/session';
import type { Choice, Source } from './SearchField';

const withoutRepeats = <Item extends { id: number }>(pages: { items: Item[] }[]): Item[] => [
  ...new Map(pages.flatMap(({ items }) => items).map((item) => [item.id, item])).values(),
];

/** With `isForSale`, only what can be ordered. */
export function productSource({ api, money }: Session, isForSale = false): Source {
  function choiceOf(product: Schemas['ProductDto']): Choice {
    const stock = product.trackInventory ? ` · ${formatNumber(product.quantityAvailable)} available` : '';
    const options = Object.values(product.options).filter((option) => !product.name.includes(option));
    const price = isForSale ? [money(product.salePrice ?? product.price)] : [];
    return { value: product.id, label: `${[product.name, ...options, product.sku, ...price].join(' · ')}${stock}` };
  }

  return {
    noun: 'product',
    get: async (id) => choiceOf(await unwrap(api.GET('/api/products/{id}', at(id)))),
    async search(name, signal) {
      return (
        await unwrap(api.GET('/api/products/search', { ...where({ name, isActive: isForSale || undefined }), signal }))
      ).items.map(choiceOf);
    },
    async findExact(code) {
      const scanning = api.GET('/api/scan', where({ code }));
      if ((await scanning).response.status === 404) return [];
      const { product } = await unwrap(scanning);
      if (isForSale && !product.isActive) throw new Error(`${product.name} is inactive, and cannot be ordered.`);
      return [choiceOf(product)];
    },
  };
}

export function customerSource({ api }: Session): Source {
  const choiceOf = ({ id: value, name: label }: Schemas['CustomerDto']): Choice => ({ value, label });
  return {
    noun: 'customer',
    get: async (id) => choiceOf(await unwrap(api.GET('/api/customers/{id}', at(id)))),
    async search(name, signal) {
      return (await unwrap(api.GET('/api/customers', { params: { query: { name } }, signal }))).items.map(choiceOf);
    },
    async findExact(code) {
      const filters = [{ reference: code }, { email: code }];
      return withoutRepeats(
        await Promise.all(filters.map((query) => unwrap(api.GET('/api/customers', { params: { query } })))),
      ).map(choiceOf);
    },
  };
}

export function supplierSource({ api }: Session): Source {
  const choiceOf = ({ id: value, name: label }: Schemas['SupplierDto']): Choice => ({ value, label });
  return {
    noun: 'supplier',
    get: async (id) => choiceOf(await unwrap(api.GET('/api/suppliers/{id}', at(id)))),
    search: async (name, signal) =>
      (await unwrap(api.GET('/api/suppliers', { ...where({ name }), signal }))).items.map(choiceOf),
    findExact: () => Promise.resolve([]),
  };
}
