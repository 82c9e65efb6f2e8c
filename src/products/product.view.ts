import { View } from '../platform/database/view.js';
import { ProductDto } from './product.dto.js';

export const productView = new View(ProductDto, 'products', {
  isOnSale: 'products.sale_price IS NOT NULL',
  quantityAvailable: 'products.quantity_in_stock - products.quantity_reserved',
});
