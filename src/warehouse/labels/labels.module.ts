import { Module } from '@nestjs/common';
import { PdfModule } from '../../billing/pdf/pdf.module.js';
import { ProductsModule } from '../../catalogue/products/products.module.js';
import { LotsModule } from '../../inventory/lots/lots.module.js';
import { LabelsController } from './labels.controller.js';
import { LabelsService } from './labels.service.js';

@Module({
  imports: [ProductsModule, LotsModule, PdfModule],
  controllers: [LabelsController],
  providers: [LabelsService],
})
export class LabelsModule {}
