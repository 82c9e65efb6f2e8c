import { Injectable } from '@nestjs/common';
import sql from 'sql-template-tag';
import { TableRepository } from '../platform/database/table.repository.js';
import { View } from '../platform/database/view.js';
import type { Decimal } from '../platform/numbers/decimal.js';
import type { PageQuery } from '../platform/paging/page.dto.js';
import { ShippingRate } from './shipping-rate.entity.js';
import { ShippingRateDto, type ShippingRatePage } from './shipping.dto.js';

@Injectable()
export class ShippingRatesRepository extends TableRepository<ShippingRate, ShippingRateDto> {
  protected readonly noun = 'shipping rate';
  protected readonly entity = ShippingRate;
  protected readonly view = new View(ShippingRateDto, 'shipping_rates');

  list(query: PageQuery): Promise<ShippingRatePage> {
    return this.page(query);
  }

  /** For each service, the closest fit: its own country before any country, then the lowest weight limit. */
  findCovering(country: string, weightGrams: Decimal): Promise<ShippingRateDto[]> {
    return this.database.read(sql`
      SELECT DISTINCT ON (carrier, service) ${this.view.columns} FROM shipping_rates
      WHERE (country IS NULL OR country = ${country}) AND (max_weight_grams IS NULL OR max_weight_grams >= ${weightGrams}::numeric)
      ORDER BY carrier, service, country NULLS LAST, max_weight_grams NULLS LAST, amount`);
  }
}
