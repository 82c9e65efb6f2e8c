import { CUSTOMER_KIND } from './contacts/customer-kind.js';
import { SUPPLIER_KIND } from './contacts/supplier-kind.js';
import type { RecordKind } from './parser/record-kind.js';
import { PRODUCT_KIND } from './products/product-kind.js';

export type TargetName = 'products' | 'customers' | 'suppliers';

export const RECORD_KINDS: Record<TargetName, RecordKind> = {
  products: PRODUCT_KIND,
  customers: CUSTOMER_KIND,
  suppliers: SUPPLIER_KIND,
};
