import { snakeCase } from '../../platform/database/sql.js';

/** The columns of a `PricedLine` but its id, for `tableOf`. */
export const PRICED_LINE_TYPES = {
  sku: 'text',
  name: 'text',
  quantity: 'numeric',
  unitPrice: 'numeric',
  discount: 'numeric',
  taxRate: 'numeric',
  net: 'numeric',
  tax: 'numeric',
  discountAmount: 'numeric',
};

/** Their names in SQL, in the same order. */
export const PRICED_LINE_COLUMNS = Object.keys(PRICED_LINE_TYPES).map(snakeCase).join(', ');
