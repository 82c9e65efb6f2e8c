import { type Schemas, unwrap } from 'inventrack/client';
import { formatNumber } from '../common/format';
import type { Choice, Source } from '../common/SearchField';
import type { Session } from '../session/session';

const withoutRepeats = <Item extends { id: number }>(pages: { items: Item[] }[]): Item[] => [
  ...new Map(pages.flatMap(({ items }) => items).map((item) => [item.id, item])).values(),
];

/** Scanners differ in whether they send a UPC as it is printed, or as an EAN-13 with a leading 0. */
function spellingsOf(barcode: string): string[] {
  const upc = /^0?(\d{12})$/.exec(barcode)?.[1];
  return upc ? [upc, `0${upc}`] : [barcode];
}

export function productSource({ api, money }: Session): Source {
  function choiceOf(product: Schemas['ProductDto']): Choice {
    const stock = product.trackInventory ? ` · ${formatNumber(product.quantityAvailable)} available` : '';
    return { value: product.id, label: `${product.name} · ${money(product.salePrice ?? product.price)}${stock}` };
  }
  return {
    noun: 'product',
    async search(name, signal) {
      const query = { name, isActive: true };
      return (await unwrap(api.GET('/api/products/search', { params: { query }, signal }))).items.map(choiceOf);
    },
    async findExact(code) {
      const filters = [{ sku: code }, ...spellingsOf(code).map((barcode) => ({ barcode }))];
      const products = withoutRepeats(
        await Promise.all(filters.map((query) => unwrap(api.GET('/api/products', { params: { query } })))),
      );
      const active = products.filter(({ isActive }) => isActive);
      if (products[0] && active.length === 0)
        throw new Error(`${products[0].name} is inactive, and cannot be ordered.`);
      return active.map(choiceOf);
    },
  };
}

export function customerSource({ api }: Session): Source {
  const choiceOf = ({ id: value, name: label }: Schemas['CustomerDto']): Choice => ({ value, label });
  return {
    noun: 'customer',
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
