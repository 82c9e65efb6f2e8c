import type { System } from './system.js';

/** QuickBooks Online's products and services, and QuickBooks Desktop's item list. */
export const QUICKBOOKS: System = {
  signs: [
    'productservicename productservice activestatus',
    'incomeaccount cogsaccount salespricerate salesdescription',
  ],
  columns: { price: 'salespricerate salesprice price', taxRate: '' },
  states: 'activestatus',
  allowsOpenPrices: true,
  kinds: {
    column: 'type itemtype',
    patterns: [
      [/category|group|bundle|subtotal|discount|payment|sales tax/, { skip: 'is nothing that is sold by itself' }],
    ],
  },

  refine(reader) {
    const type = reader.layout.indexOf('type itemtype');
    return ({ values }) => {
      if (/service|non-?\s?(?:inventory|stock)|other charge/i.test(reader.text(type))) values.trackInventory ??= 'f';
    };
  },
};
