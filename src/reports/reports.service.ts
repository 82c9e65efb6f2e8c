import { Injectable } from '@nestjs/common';
import { ValuationService } from '../inventory/valuation/valuation.service.js';
import type { Rows } from '../platform/database/bulk-reader.js';
import type { Export } from '../platform/export/export.dto.js';
import type { ReorderPage } from '../purchasing/reorder/reorder.dto.js';
import { ReorderService } from '../purchasing/reorder/reorder.service.js';
import { StoreSettingsService } from '../store/store-settings.service.js';
import type { ReorderQuery, SalesDto, SalesQuery, SalesRowDto, ValuationDto, ValuationQuery } from './report.dto.js';
import { csvOf, pageOf } from './report.js';
import { SalesRepository } from './sales.repository.js';

const SALES_COLUMNS = { day: ['day'], product: ['productId', 'sku', 'name'], category: ['category'] } as const;

@Injectable()
export class ReportsService {
  constructor(
    private readonly store: StoreSettingsService,
    private readonly values: ValuationService,
    private readonly sold: SalesRepository,
    private readonly due: ReorderService,
  ) {}

  async valuation(query: ValuationQuery): Promise<ValuationDto> {
    return {
      method: query.method ?? 'fifo',
      ...(await pageOf(this.values.valuesOf(query), query, { totalValue: 'value' })),
    };
  }

  valuationCsv(query: ValuationQuery): Export {
    return csvOf(this.values.valuesOf(query), ['productId', 'sku', 'quantity', 'value']);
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
    const inputs = [
      'quantityAvailable',
      'onOrder',
      'reorderLevel',
      'salesPerDay',
      'leadTimeDays',
      'quantityBackordered',
    ] as const;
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

  private salesRows(query: SalesQuery): Rows<SalesRowDto> {
    return async (consume) => this.sold.rows(query, await this.store.currency())(consume);
  }
}
