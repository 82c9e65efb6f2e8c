import { Module } from '@nestjs/common';
import { ProductsModule } from '../../catalogue/products/products.module.js';
import { LotsModule } from '../../inventory/lots/lots.module.js';
import { ScanController } from './scan.controller.js';
import { ScanService } from './scan.service.js';

@Module({ imports: [ProductsModule, LotsModule], controllers: [ScanController], providers: [ScanService] })
export class ScanningModule {}
