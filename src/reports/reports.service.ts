import { Injectable } from '@nestjs/common';
import { type Rows, transformed } from '../platform/database/bulk-reader.js';
import type { Export } from '../platform/export/export.dto.js';
import { Currency } from '../platform/numbers/currency.js';
import { Decimal } from '../platform/numbers/decimal.js';
import type { ReorderPage } from '../purchasing/reorder/reorder.dto.js';
import { ReorderService } from '../purchasing/reorder/reorder.service.js';
import { Costing } from './costing.js';
import type {
  ProductValueDto,
  ReorderQuery,
  SalesDto,
  SalesQuery,
  ValuationDto,
  ValuationQuery,
} from './report.dto.js';
import { csvOf, pageOf } from './report.js';
import { SalesRepository } from './sales.repository.js';
import { type LedgerRow, ValuationRepository } from './valuation.repository.js';

const SALES_COLUMNS = { day: ['day'], product: ['productId', 'sku', 'name'], category: ['category'] } as const;

@Injectable()
export class ReportsService {
  constructor(
    private readonly currency: Currency,
    private readonly ledger: ValuationRepository,
    private readonly sold: SalesRepository,
    private readonly due: ReorderService,
  ) {}

  async valuation(query: ValuationQuery): Promise<ValuationDto> {
    let totalValue = Decimal.ZERO;
    const page = await pageOf(this.values(query), query, ({ value }) => (totalValue = totalValue.plus(value)));
    return { method: query.method ?? 'fifo', totalValue, ...page };
  }

  valuationCsv(query: ValuationQuery): Export {
    return csvOf(this.values(query), ['productId', 'sku', 'quantity', 'value']);
  }

  async sales(query: SalesQuery): Promise<SalesDto> {
    let [totalUnits, totalRevenue] = [Decimal.ZERO, Decimal.ZERO];
    const page = await pageOf(this.sold.rows(query.groupBy ?? 'day', query), query, ({ units, revenue }) => {
      [totalUnits, totalRevenue] = [totalUnits.plus(units), totalRevenue.plus(revenue)];
    });
    return { totalUnits, totalRevenue, ...page };
  }

  salesCsv(query: SalesQuery): Export {
    const { groupBy = 'day' } = query;
    return csvOf(this.sold.rows(groupBy, query), [...SALES_COLUMNS[groupBy], 'units', 'revenue']);
  }

  reorder(query: ReorderQuery): Promise<ReorderPage> {
    return pageOf(this.due.suggestedOrders(query), query);
  }

  reorderCsv(query: ReorderQuery): Export {
    const inputs = ['quantityAvailable', 'onOrder', 'reorderLevel', 'salesPerDay', 'leadTimeDays'] as const;
    return csvOf(this.due.dueProducts(query), [
      'supplierId',
      'supplierName',
      'productId',
      'sku',
      'name',
      'quantity',
      'unitCost',
      ...inputs,
    ]);
  }

  private values(query: ValuationQuery): Rows<ProductValueDto> {
    return transformed(this.ledger.ledger(query), (batches) => replay(batches, query, this.currency));
  }
}

/** Values each product that has had stock, or the one that was asked for. */
async function* replay(
  batches: AsyncIterable<LedgerRow[]>,
  query: ValuationQuery,
  currency: Currency,
): AsyncGenerator<ProductValueDto[]> {
  let current: { productId: number; sku: string; costing: Costing; isListed: boolean } | undefined;
  const valueOfCurrent = (): ProductValueDto[] => {
    if (!current?.isListed) return [];
    const { quantity, value } = current.costing.holding;
    return [{ productId: current.productId, sku: current.sku, quantity, value: currency.round(value) }];
  };
  for await (const batch of batches) {
    const values: ProductValueDto[] = [];
    for (const row of batch) {
      if (row.sku !== null) {
        values.push(...valueOfCurrent());
        current = { ...row, costing: new Costing(query.method ?? 'fifo'), isListed: query.productId !== undefined };
      } else if (current) {
        current.costing.apply(BigInt(row.quantity), BigInt(row.unitCost), row.orderLineId);
        current.isListed = true;
      }
    }
    yield values;
  }
  yield valueOfCurrent();
}
