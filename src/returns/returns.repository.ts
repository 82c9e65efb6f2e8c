import { Injectable } from '@nestjs/common';
import sql, { type Sql } from 'sql-template-tag';
import { filter } from '../platform/database/sql.js';
import { TableRepository } from '../platform/database/table.repository.js';
import { View } from '../platform/database/view.js';
import type { PageQuery } from '../platform/paging/page.dto.js';
import { LinePartDto } from '../platform/validation/lines.js';
import { ReturnDto, type ReturnPage } from './return.dto.js';
import { Return } from './return.entity.js';

const CREDIT_NOTE_ID = '(SELECT id FROM credit_notes WHERE return_id = returns.id)';

@Injectable()
export class ReturnsRepository extends TableRepository<Return, ReturnDto> {
  protected readonly noun = 'return';
  protected readonly entity = Return;
  protected readonly view = new View(ReturnDto, 'returns', {
    creditNoteId: CREDIT_NOTE_ID,
    lines: new View(LinePartDto, 'credit_note_lines').asList(`credit_note_id = ${CREDIT_NOTE_ID}`),
  });
  protected override readonly visibleToCustomer = (customerId: number): Sql =>
    sql`(SELECT customer_id FROM orders WHERE orders.id = order_id) = ${customerId}`;

  listOfOrder(orderId: number, query: PageQuery): Promise<ReturnPage> {
    return this.page(query, filter('order_id', '=', orderId));
  }

  getOfOrder(orderId: number, id: number): Promise<ReturnDto> {
    return this.get(id, filter('order_id', '=', orderId));
  }
}
