import { PageOf } from '../../platform/paging/page.dto.js';
import { Id, List, Text, Time } from '../../platform/validation/fields.js';
import { InputOf } from '../../platform/validation/input-of.js';
import { LinePartWithLotsDto, MAX_LINES } from '../../store/line-parts.js';
import { VoidableDto } from '../../store/void.dto.js';

export class SupplierReturnDto extends VoidableDto {
  @Id() id!: number;
  @Id() purchaseOrderId!: number;
  @Id({ description: "Where the goods are taken from. The purchase order's, by default." }) locationId!: number;
  @Text({ nullable: true, max: 500 }) reason!: string | null;
  @List(LinePartWithLotsDto, { min: 1, max: MAX_LINES }) lines!: LinePartWithLotsDto[];
  @Time() createdAt!: Date;
}

export class SupplierReturnPage extends PageOf(SupplierReturnDto) {}

export class CreateSupplierReturnDto extends InputOf(SupplierReturnDto, {
  required: ['lines'],
  optional: ['locationId', 'reason'],
}) {}
