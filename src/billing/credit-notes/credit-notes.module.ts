import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { CustomersModule } from '../../customers/customers.module.js';
import { AllocationsModule } from '../allocations/allocations.module.js';
import { PdfModule } from '../pdf/pdf.module.js';
import { CreditNote } from './credit-note.entity.js';
import { CreditNotesController } from './credit-notes.controller.js';
import { CreditNotesRepository } from './credit-notes.repository.js';
import { CreditNotesService } from './credit-notes.service.js';

@Module({
  imports: [TypeOrmModule.forFeature([CreditNote]), CustomersModule, AllocationsModule, PdfModule],
  controllers: [CreditNotesController],
  providers: [CreditNotesService, CreditNotesRepository],
  exports: [CreditNotesService],
})
export class CreditNotesModule {}
