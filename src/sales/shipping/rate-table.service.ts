import { Injectable } from '@nestjs/common';
import { ChangeLog } from '../../platform/changes/change-log.js';
import { Database } from '../../platform/database/database.js';
import type { PageQuery } from '../../platform/paging/page.dto.js';
import { RequestContext } from '../../platform/request-context.js';
import { StoreSettingsService } from '../../store/store-settings.service.js';
import type { Offers, Parcel, ShippingProvider } from './shipping-provider.js';
import { ShippingRatesRepository } from './shipping-rates.repository.js';
import type { CreateShippingRateDto, PatchShippingRateDto, ShippingRateDto, ShippingRatePage } from './shipping.dto.js';

const DEFAULTS = { country: null, maxWeightGrams: null, deliveryDays: null };

/** The store's own rates, by country and weight. */
@Injectable()
export class RateTableService implements ShippingProvider {
  constructor(
    private readonly database: Database,
    private readonly changes: ChangeLog,
    private readonly context: RequestContext,
    private readonly store: StoreSettingsService,
    private readonly rates: ShippingRatesRepository,
  ) {}

  async quote({ to, weightGrams }: Parcel): Promise<Offers> {
    const rates = await this.rates.findCovering(to.country, weightGrams);
    const { currency } = await this.store.get();
    const none = `No rate covers ${weightGrams.toString()} g to ${to.country}. An admin can add one at /api/shipping-rates.`;
    return {
      quotes: rates.map(({ carrier, service, amount, deliveryDays }) => ({
        carrier,
        service,
        amount,
        currency,
        deliveryDays,
      })),
      warnings: rates.length > 0 ? [] : [none],
    };
  }

  list(query: PageQuery): Promise<ShippingRatePage> {
    return this.rates.list(query);
  }

  get(id: number): Promise<ShippingRateDto> {
    return this.rates.get(id);
  }

  create(input: CreateShippingRateDto): Promise<ShippingRateDto> {
    return this.database.transaction(async () => {
      (await this.store.currency()).assertAmount('amount', input.amount);
      const rate = await this.rates.insert(input);
      this.changes.record('shipping_rate.created', { id: rate.id }, { after: rate });
      return rate;
    });
  }

  replace(id: number, input: CreateShippingRateDto): Promise<void> {
    return this.patch(id, { ...DEFAULTS, ...input });
  }

  patch(id: number, input: PatchShippingRateDto): Promise<void> {
    return this.database.transaction(async () => {
      if (input.amount) (await this.store.currency()).assertAmount('amount', input.amount);
      const before = this.context.checkIfMatch(await this.rates.lock(id));
      await this.rates.update(id, input);
      this.changes.record('shipping_rate.updated', { id }, { before, after: input });
    });
  }

  delete(id: number): Promise<void> {
    return this.database.transaction(async () => {
      const before = this.context.checkIfMatch(await this.rates.lock(id));
      await this.rates.delete(id);
      this.changes.record('shipping_rate.deleted', { id }, { before });
    });
  }
}
