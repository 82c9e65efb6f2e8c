import type { Layout } from '../../parser/layout.js';
import type { ProductField } from '../product-fields.js';
import { BIGCOMMERCE } from './bigcommerce.js';
import { ETSY } from './etsy.js';
import { INVENTRACK, INVENTRACK_LOTS } from './inventrack.js';
import { LIGHTSPEED } from './lightspeed.js';
import { LOYVERSE } from './loyverse.js';
import { MAGENTO } from './magento.js';
import { ODOO } from './odoo.js';
import { PRESTASHOP } from './prestashop.js';
import { QUICKBOOKS } from './quickbooks.js';
import { SHOPIFY, SHOPIFY_INVENTORY } from './shopify.js';
import { SQUARE } from './square.js';
import { SQUARESPACE } from './squarespace.js';
import type { System } from './system.js';
import { WIX } from './wix.js';
import { WOOCOMMERCE } from './woocommerce.js';
import { ZOHO } from './zoho.js';

/** Anybody's spreadsheet, and the export of any program that is not listed. */
const UNLISTED: System = { signs: [] };

/** The first that fits is taken, so those that look like Shopify stand before it. */
const SYSTEMS = [
  INVENTRACK,
  INVENTRACK_LOTS,
  WIX,
  LOYVERSE,
  LIGHTSPEED,
  SHOPIFY_INVENTORY,
  SHOPIFY,
  WOOCOMMERCE,
  PRESTASHOP,
  MAGENTO,
  BIGCOMMERCE,
  SQUARESPACE,
  SQUARE,
  ZOHO,
  ODOO,
  QUICKBOOKS,
  ETSY,
];

export function findSystem(layout: Layout<ProductField>): System {
  const fits = ({ signs, isOf }: System): boolean =>
    signs.every((names) => layout.indexOf(names) >= 0) && (isOf?.(layout) ?? true);
  return SYSTEMS.find(fits) ?? UNLISTED;
}
