import type { System } from './system.js';

const HANDLE = 'handle urlhandle';
const IN_INVENTORY = ['sku', 'name', 'group', 'barcode', 'location', 'quantityInStock'];

/** Each priced row is a product. The other rows only add images, and only the first has what the variants share. */
export const SHOPIFY: System = {
  signs: [HANDLE, 'variantprice variantsku option1value'],
  // Its "Vendor" is the brand.
  columns: { category: 'type productcategory category', group: HANDLE, supplier: '' },
  writesPoint: true,
  family: HANDLE,
  identify: ({ familyKey }, labels, familyName) => [familyKey || familyName, ...labels],
  states: '',

  refine(reader) {
    const { layout } = reader;
    const names = ['status', 'published publishedononlinestore', 'variantinventorytracker inventorytracker'];
    const [status = -1, published = -1, tracker = -1] = names.map((name) => layout.useNamed(name));
    return (row) => {
      const { values } = row;
      if (!values.price && !values.sku) row.role = 'images';
      // A product that is active but not published is sold at the till.
      if (values.name && !layout.isMappedByHand('isActive')) {
        const isWithdrawn = /^(?:draft|archived)$/i.test(reader.text(status));
        values.isActive = reader.text(status) ? (isWithdrawn ? 'f' : 't') : reader.read('isActive', published);
      }
      // Shopify sells an untracked product without limit. One that has a count all the same is tracked here.
      const isTracked = reader.text(tracker) !== '' || (values.quantityInStock ?? '0') !== '0';
      if (tracker >= 0 && !layout.has('trackInventory')) values.trackInventory = isTracked ? 't' : 'f';
    };
  },
};

/** The counts alone, with a row or a column for each location. */
export const SHOPIFY_INVENTORY: System = {
  ...SHOPIFY,
  signs: [HANDLE, 'sku', 'option1value'],
  isOf: ({ fields }) => [...fields.keys()].every((field) => IN_INVENTORY.includes(field)),
  isStockOnly: true,
  hasNewCounts: true,
  hasBareOutlets: true,
  refine: undefined,
};
