import { ApiSchema } from '@nestjs/swagger';
import { PageOf } from '../../platform/paging/page.dto.js';
import { Flag, Id, List, Text, Time } from '../../platform/validation/fields.js';
import { InputOf } from '../../platform/validation/input-of.js';
import { LinePartWithLotsDto, MAX_LINES } from '../../store/line-parts.js';
import { OrderPartDto } from '../shipments/shipment.dto.js';

/** Clients generated from release 1.0.0 know it by this name. */
@ApiSchema({ name: 'LinePartDto' })
export class ReturnLineDto extends LinePartWithLotsDto {}

export class ReturnDto {
  @Id() id!: number;
  @Id() orderId!: number;
  @Id() creditNoteId!: number;
  @Flag({ description: 'Whether the goods go back into stock. True by default.' }) restock!: boolean;
  @Text({ nullable: true, max: 500 }) reason!: string | null;
  @List(ReturnLineDto, { min: 1, max: MAX_LINES }) lines!: ReturnLineDto[];
  @Time() createdAt!: Date;
  @Flag({ description: 'Credits what is left of the shipping too. False by default.' }) creditShipping!: boolean;
}

export class ReturnPage extends PageOf(ReturnDto) {}

export class CreateReturnDto extends InputOf(ReturnDto, {
  optional: ['restock', 'reason', 'creditShipping'],
}) {
  @List(OrderPartDto, { min: 1, max: MAX_LINES, description: 'Without `lots`, those that left last come back.' })
  lines!: OrderPartDto[];
  @Id({ optional: true, description: 'Where each line last left from, by default.' }) locationId?: number;
}
