import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { InvoicesModule } from '../../billing/invoices/invoices.module.js';
import { Product } from '../../catalogue/products/product.entity.js';
import { CustomersModule } from '../../customers/customers.module.js';
import { OrdersModule } from '../orders/orders.module.js';
import { DashboardController } from './dashboard.controller.js';
import { DashboardService } from './dashboard.service.js';
import { RecommendationsRepository } from './recommendations.repository.js';

@Module({
  imports: [TypeOrmModule.forFeature([Product]), CustomersModule, OrdersModule, InvoicesModule],
  controllers: [DashboardController],
  providers: [DashboardService, RecommendationsRepository],
})
export class DashboardModule {}
