import { IntersectionType } from '@nestjs/swagger';
import { AsOfQuery } from '../inventory/stock/stock.dto.js';
import { VALUATION_METHODS, type ValuationMethod } from '../inventory/valuation/valuation.service.js';
import { Decimal } from '../platform/numbers/decimal.js';
import { PageOf, PageQuery } from '../platform/paging/page.dto.js';
import { Amount, Quantity } from '../platform/validation/decimal-fields.js';
import { Choice, Day, Id, Text, Time } from '../platform/validation/fields.js';
import { InputOf } from '../platform/validation/input-of.js';
import { ReorderOptions } from '../purchasing/reorder/reorder.dto.js';

const GROUPINGS = ['day', 'product', 'category'] as const;

export type Grouping = (typeof GROUPINGS)[number];

export class ReportQuery extends InputOf(PageQuery, { optional: ['page', 'pageSize', 'cursor'] }) {
  @Choice(['json', 'csv'], { optional: true, description: 'CSV has all rows. `Accept: text/csv` chooses it too.' })
  format?: 'json' | 'csv';
}

export class ValuationQuery extends IntersectionType(AsOfQuery, ReportQuery) {
  @Choice(VALUATION_METHODS, { optional: true, description: '`fifo` by default.' }) method?: ValuationMethod;
  @Id({ optional: true }) productId?: number;
  @Id({ optional: true, description: "What lies there, at its share of each product's value." }) locationId?: number;
}

export class ProductValueDto {
  @Id() productId!: number;
  @Text() sku!: string;
  @Quantity() quantity!: Decimal;
  @Amount() value!: Decimal;
}

export class ValuationDto extends PageOf(ProductValueDto) {
  @Choice(VALUATION_METHODS) method!: ValuationMethod;
  @Amount({ description: 'Of all pages.' }) totalValue!: Decimal;
}

export class SalesQuery extends ReportQuery {
  @Choice(GROUPINGS, { optional: true, description: '`day` by default.' }) groupBy?: Grouping;
  @Choice(['order', 'document'], {
    optional: true,
    description: "By the order's `orderedAt`, which is the default, or by the day on which each document was issued.",
  })
  basis?: 'order' | 'document';

  @Time({ optional: true }) from?: Date;
  @Time({ optional: true, endOfDay: true, description: 'Inclusive.' }) to?: Date;
}

export class SalesRowDto {
  @Day({ optional: true }) day?: string;
  @Id({ optional: true }) productId?: number;
  @Text({ optional: true }) sku?: string;
  @Text({ optional: true, max: 500 }) name?: string;
  @Text({ optional: true, nullable: true, max: 300 }) category?: string | null;
  @Quantity({ sign: 'any' }) units!: Decimal;
  @Amount({ sign: 'any', description: 'Invoiced less credited, without tax and shipping.' }) revenue!: Decimal;
  @Amount({ sign: 'any', description: 'Of the stock that left, less what came back.' }) cost!: Decimal;
  @Amount({ sign: 'any', description: '`revenue` less `cost`.' }) margin!: Decimal;
}

export class SalesDto extends PageOf(SalesRowDto) {
  @Quantity({ sign: 'any', description: 'Of all pages.' }) totalUnits!: Decimal;
  @Amount({ sign: 'any', description: 'Of all pages.' }) totalRevenue!: Decimal;
  @Amount({ sign: 'any', description: 'Of all pages.' }) totalCost!: Decimal;
  @Amount({ sign: 'any', description: 'Of all pages.' }) totalMargin!: Decimal;
}

export class ReorderQuery extends IntersectionType(ReportQuery, ReorderOptions) {}
