import { ProductQuantityDto } from '../../inventory/stock/stock.dto.js';
import { PageOf } from '../../platform/paging/page.dto.js';
import { Id, List, Text, Time } from '../../platform/validation/fields.js';
import { InputOf } from '../../platform/validation/input-of.js';
import { MAX_LINES } from '../../store/line-parts.js';

export class TransferDto {
  @Id() id!: number;
  @Id() fromLocationId!: number;
  @Id() toLocationId!: number;
  @Text({ nullable: true, max: 500 }) reason!: string | null;
  @List(ProductQuantityDto, { min: 1, max: MAX_LINES }) lines!: ProductQuantityDto[];
  @Time() createdAt!: Date;
}

export class TransferPage extends PageOf(TransferDto) {}

export class CreateTransferDto extends InputOf(TransferDto, {
  required: ['fromLocationId', 'toLocationId', 'lines'],
  optional: ['reason'],
}) {}
