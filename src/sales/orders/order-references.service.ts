import { Injectable } from '@nestjs/common';
import { Conflict } from '../../platform/failures.js';
import { RequestContext } from '../../platform/request-context.js';
import { StoreSettingsService } from '../../store/store-settings.service.js';
import { OrdersRepository } from './orders.repository.js';

@Injectable()
export class OrderReferencesService {
  constructor(
    private readonly context: RequestContext,
    private readonly store: StoreSettingsService,
    private readonly orders: OrdersRepository,
  ) {}

  /** Where references must be unique, keeps this one for the open transaction, or refuses it. */
  async claim(reference: string | null | undefined): Promise<void> {
    if (!reference || !(await this.store.get()).uniqueOrderReferences) return;
    const other = await this.orders.lockReference(reference);
    if (!other) return;
    const { customerId } = this.context;
    const mayKnow = !customerId || customerId === other.customerId;
    const detail = `${mayKnow ? `Order ${other.id}` : 'Another order'} already has this reference.`;
    throw new Conflict('duplicate_reference', detail, mayKnow ? { orderId: other.id } : {});
  }
}
