import { Injectable } from '@nestjs/common';
import { type Rows, transformed } from '../../platform/database/bulk-reader.js';
import { MAX_LINES } from '../../store/line-parts.js';
import type { ReorderDto, ReorderOptions } from './reorder.dto.js';
import { ReorderRepository, type ReorderRow } from './reorder.repository.js';

/** Works out what to buy. */
@Injectable()
export class ReorderService {
  constructor(private readonly reorder: ReorderRepository) {}

  dueProducts(options: ReorderOptions): Rows<ReorderRow> {
    return this.reorder.rows(options);
  }

  suggestedOrders(options: ReorderOptions): Rows<ReorderDto> {
    return transformed(this.dueProducts(options), (batches) => asPurchaseOrders(batches, options.locationId));
  }
}

/** Gathers each supplier's rows, into as many parts as it takes for each to be a valid purchase order. */
async function* asPurchaseOrders(
  batches: AsyncIterable<ReorderRow[]>,
  locationId?: number,
): AsyncGenerator<ReorderDto[]> {
  let order: ReorderDto | undefined;
  for await (const batch of batches) {
    for (const { supplierId, supplierName, leadTimeDays, ...line } of batch) {
      if (order?.supplierId !== supplierId || order.lines.length === MAX_LINES) {
        if (order) yield [order];
        order = { supplierId, supplierName, leadTimeDays, locationId, lines: [] };
      }
      order.lines.push(line);
    }
  }
  if (order) yield [order];
}
