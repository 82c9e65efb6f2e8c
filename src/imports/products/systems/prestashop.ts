import { discountOf } from '../columns/sale.js';
import type { System } from './system.js';

export const PRESTASHOP: System = {
  signs: ['pricetaxexcludedorpricetaxincluded taxrulesid pricetaxincluded'],
  // Its "Unit price" is that of a litre or a kilogram.
  columns: { price: 'pricetaxexcluded* pricetaxincluded', cost: 'wholesaleprice costprice' },
  writesPoint: true,
  gramsPerUnit: '1000',
  // What is not visible can still be ordered.
  states: 'availablefororder*',

  refine(reader) {
    const { layout } = reader;
    const [amount, percent] = ['discountamount', 'discountpercent'].map((name) => layout.useNamed(name));
    // Its "On sale" only shows a badge.
    layout.useNamed('onsale*');
    if (amount! < 0 && percent! < 0) return undefined;
    return (row) => {
      row.discount = discountOf(reader, amount!, 'amount') ?? discountOf(reader, percent!, 'percent') ?? (() => null);
    };
  },
};
