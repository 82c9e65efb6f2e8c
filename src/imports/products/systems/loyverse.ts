import type { System } from './system.js';

export const LOYVERSE: System = {
  signs: ['handle', 'name', 'trackstock soldbyweight'],
  columns: { price: 'defaultprice price*', reorderLevel: 'lowstock*' },
  writesPoint: true,
  family: 'handle',
  allowsOpenPrices: true,

  refine(reader) {
    const { layout } = reader;
    const forSale = layout.findUnused((name) => name.startsWith('availableforsale')).map((index) => layout.use(index));
    const part = layout.useNamed('skuofincludeditem');
    return (row) => {
      const { values } = row;
      if (reader.text(part) && !values.sku && !values.name) row.skip = 'lists a part of a composite item';
      const answers = forSale.map((index) => reader.read('isActive', index)).filter(Boolean);
      if (answers.length > 0) values.isActive ??= answers.includes('t') ? 't' : 'f';
    };
  },
};
