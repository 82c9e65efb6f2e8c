import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { ProductsModule } from '../../catalogue/products/products.module.js';
import { CustomersModule } from '../../customers/customers.module.js';
import { LocationsModule } from '../../inventory/locations/locations.module.js';
import { Settings } from '../../platform/config/settings.js';
import { OrdersModule } from '../orders/orders.module.js';
import { EasyPost } from './easypost.js';
import { RateTableService } from './rate-table.service.js';
import { ShippingProvider } from './shipping-provider.js';
import { ShippingRate } from './shipping-rate.entity.js';
import { ShippingRatesRepository } from './shipping-rates.repository.js';
import { ShippingController } from './shipping.controller.js';
import { ShippingService } from './shipping.service.js';

@Module({
  imports: [TypeOrmModule.forFeature([ShippingRate]), OrdersModule, CustomersModule, LocationsModule, ProductsModule],
  controllers: [ShippingController],
  providers: [
    ShippingService,
    RateTableService,
    ShippingRatesRepository,
    {
      provide: ShippingProvider,
      inject: [Settings, RateTableService],
      useFactory: ({ easyPost }: Settings, rateTable: RateTableService) =>
        easyPost ? new EasyPost(easyPost) : rateTable,
    },
  ],
})
export class ShippingModule {}
