import type { System } from './system.js';

/** The older export's `[RB]Size=M,[CS]Colour=Red:#ff0000`. */
const OPTION_IN_NAME = /\[\w{1,3}\]([^=]+)=(.*?)(?::[^,]*)?(?=,\[|$)/g;
/** The newer one's `Type=Swatch|Name=Colour|Value=Red[#ff0000]`, one after another. */
const OPTION_IN_CELL = /Name=([^|]+)\|Value=(.*?)(?:\[[^\]]*\])?\s*(?=Type=|$)/gs;

/** Its bulk edit export and its newer one. */
export const BIGCOMMERCE: System = {
  signs: ['itemtype item', 'productcodesku inventorytracking'],
  // The newer export has only the ids of categories.
  columns: { name: 'productname name', price: 'price', category: 'category', options: '', trackInventory: '' },
  writesPoint: true,
  states: 'productvisible isvisible allowpurchases',
  kinds: {
    column: 'itemtype item',
    patterns: [
      [/sku|variant/, 'variant'],
      [/image/, 'images'],
      [/video/, { skip: 'only adds a video' }],
      [/rule/, { skip: 'is a rule that may change the price or weight of a variant, and is not applied' }],
    ],
  },

  refine(reader) {
    const { layout } = reader;
    const [options, tracking] = ['options', 'trackinventory inventorytracking'].map((name) => layout.useNamed(name));
    return (row) => {
      const { values } = row;
      if (row.role === 'variant') {
        // Zero stands for the product's own.
        for (const field of ['price', 'cost', 'weightGrams'] as const)
          if (values[field] === '0') values[field] = undefined;
        const inName = [...(values.name ?? '').matchAll(OPTION_IN_NAME)];
        if (inName.length > 0) values.name = undefined;
        const found = [...inName, ...reader.text(options).matchAll(OPTION_IN_CELL)];
        row.options = found.map(([, name, value]) => ({ name: name!, value: value! }));
      }
      const by = reader.text(tracking).toLowerCase();
      if (by && !layout.isMappedByHand('trackInventory')) values.trackInventory = by === 'none' ? 'f' : 't';
      if (row.role === 'product') row.isStockShared = by.includes('product');
    };
  },
};
