import { InvoiceDto } from '../../billing/invoices/invoice.dto.js';
import { ProductDto } from '../../catalogue/products/product.dto.js';
import { CustomerDto } from '../../customers/customer.dto.js';
import { JsonList } from '../../platform/paging/json-list.js';
import { List, Nested, TextList } from '../../platform/validation/fields.js';
import { OrderDto } from '../orders/order.dto.js';

export class DashboardDto {
  @Nested(CustomerDto) customer!: CustomerDto;
  @List(OrderDto, { description: 'The 10 newest, by `orderedAt`.' }) recentOrders!: JsonList<OrderDto>;
  @List(InvoiceDto, { description: 'Up to 500, oldest first.' }) openInvoices!: JsonList<InvoiceDto>;
  @List(ProductDto, { description: 'Up to 10 products in stock.' }) recommendations!: ProductDto[];
  @TextList({
    example: ['recommendations'],
    description: 'The parts that were left out because they failed or were late.',
  })
  degraded!: string[];
}
