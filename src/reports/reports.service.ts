import { Injectable } from '@nestjs/common';
import { type Rows, transformed } from '../platform/database/bulk-reader.js';
import type { Export } from '../platform/export/export.dto.js';
import { Currency } from '../platform/numbers/currency.js';
import type { ReorderPage } from '../purchasing/reorder/reorder.dto.js';
import { ReorderService } from '../purchasing/reorder/reorder.service.js';
import { StoreSettingsService } from '../store/store-settings.service.js';
import { Costing } from './costing.js';
import type {
  ProductValueDto,
  ReorderQuery,
  SalesDto,
  SalesQuery,
  SalesRowDto,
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
    private readonly store: StoreSettingsService,
    private readonly ledger: ValuationRepository,
    private readonly sold: SalesRepository,
    private readonly due: ReorderService,
  ) {}

  async valuation(query: ValuationQuery): Promise<ValuationDto> {
    return { method: query.method ?? 'fifo', ...(await pageOf(this.values(query), query, { totalValue: 'value' })) };
  }

  valuationCsv(query: ValuationQuery): Export {
    return csvOf(this.values(query), ['productId', 'sku', 'quantity', 'value']);
  }

  sales(query: SalesQuery): Promise<SalesDto> {
    const totals = { totalUnits: 'units', totalRevenue: 'revenue', totalCost: 'cost', totalMargin: 'margin' } as const;
    return pageOf(this.salesRows(query), query, totals);
  }

  salesCsv(query: SalesQuery): Export {
    const { groupBy = 'day' } = query;
    return csvOf(this.salesRows(query), [...SALES_COLUMNS[groupBy], 'units', 'revenue', 'cost', 'margin']);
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
    return async (consume) => {
      const currency = await this.store.currency();
      return transformed(this.ledger.ledger(query), (batches) => replay(batches, query, currency))(consume);
    };
  }

  private salesRows(query: SalesQuery): Rows<SalesRowDto> {
    return async (consume) => this.sold.rows(query, await this.store.currency())(consume);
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
