import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import { RecordRepository } from '../../platform/database/record.repository.js';
import type { Decimal } from '../../platform/numbers/decimal.js';
import type { PageQuery } from '../../platform/paging/page.dto.js';
import { ShippingRate } from './shipping-rate.entity.js';
import { ShippingRateDto, type ShippingRatePage } from './shipping.dto.js';

@Injectable()
export class ShippingRatesRepository extends RecordRepository<ShippingRate, ShippingRateDto> {
  constructor(@InjectRepository(ShippingRate) repository: Repository<ShippingRate>) {
    super(repository, ShippingRateDto, 'shipping rate');
  }

  list(query: PageQuery): Promise<ShippingRatePage> {
    return this.page(query);
  }

  /** For each service, the closest fit: its own country before any country, then the lowest weight limit. */
  findCovering(country: string, weightGrams: Decimal): Promise<ShippingRateDto[]> {
    return this.repository
      .createQueryBuilder()
      .distinctOn(['carrier', 'service'])
      .where('(country IS NULL OR country = :country)', { country })
      .andWhere('(max_weight_grams IS NULL OR max_weight_grams >= CAST(:weightGrams AS numeric))', { weightGrams })
      .orderBy({ carrier: 'ASC', service: 'ASC', country: 'ASC', max_weight_grams: 'ASC', amount: 'ASC' })
      .getMany();
  }
}
