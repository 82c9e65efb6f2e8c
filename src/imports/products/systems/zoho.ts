import type { System } from './system.js';

/** Zoho Inventory and Zoho Books. */
export const ZOHO: System = {
  signs: ['itemname', 'itemid purchaserate', 'producttype itemtype', 'stockonhand purchaserate usageunit sellingprice'],
  columns: {
    name: 'itemname',
    price: 'sellingprice rate',
    quantityInStock: 'stockonhand openingstock',
    category: 'categoryname category',
    taxRate: 'taxpercentage tax1percentage intrastatetaxrate',
    group: 'groupname itemgroupname',
  },
  writesPoint: true,
  hasWholeNames: true,

  refine(reader) {
    const [product, item] = ['producttype', 'itemtype'].map((name) => reader.layout.useNamed(name));
    return ({ values }) => {
      if (/^service/i.test(reader.text(product)) || /sales|purchases/i.test(reader.text(item)))
        values.trackInventory ??= 'f';
    };
  },
};
