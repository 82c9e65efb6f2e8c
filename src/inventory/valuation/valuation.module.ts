import { Module } from '@nestjs/common';
import { LedgerRepository } from './ledger.repository.js';
import { StockValuesRepository } from './stock-values.repository.js';
import { ValuationService } from './valuation.service.js';
import { ValueKeeper } from './value-keeper.service.js';

@Module({
  providers: [ValuationService, ValueKeeper, LedgerRepository, StockValuesRepository],
  exports: [ValuationService],
})
export class ValuationModule {}
