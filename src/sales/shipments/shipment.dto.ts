import { Decimal } from '../../platform/numbers/decimal.js';
import { PageOf } from '../../platform/paging/page.dto.js';
import { Quantity } from '../../platform/validation/decimal-fields.js';
import { Id, List, Text, Time } from '../../platform/validation/fields.js';
import { AlsoIgnores, InputOf } from '../../platform/validation/input-of.js';
import { LinePartDto, LinePartWithLotsDto, MAX_LINES } from '../../store/line-parts.js';
import { VoidableDto } from '../../store/void.dto.js';

export class SourceDto {
  @Id() locationId!: number;
  @Text({ nullable: true }) lotCode!: string | null;
  @Quantity() quantity!: Decimal;
  @Id({ optional: true, description: "On a kit's line, the component." }) productId?: number;
}

export class ShipmentLineDto extends LinePartDto {
  @List(SourceDto, { description: 'Where the goods were taken from. Empty for an untracked product.' })
  sources!: SourceDto[];
}

export class ShipmentDto extends VoidableDto {
  @Id() id!: number;
  @Id() orderId!: number;
  @Id() invoiceId!: number;
  @Text({ nullable: true }) carrier!: string | null;
  @Text({ nullable: true }) trackingNumber!: string | null;
  @List(ShipmentLineDto, { min: 1, max: MAX_LINES }) lines!: ShipmentLineDto[];
  @Time() createdAt!: Date;
  @Id({ nullable: true, description: 'Once it is voided, the one that cancels its invoice.' }) creditNoteId!:
    number | null;
}

export class ShipmentPage extends PageOf(ShipmentDto) {}

export class PatchShipmentDto extends InputOf(ShipmentDto, { optional: ['carrier', 'trackingNumber'] }) {}

/** A shipment's line can be sent as it was read, to ship or to return it. */
@AlsoIgnores(ShipmentLineDto)
export class OrderPartDto extends LinePartWithLotsDto {}

export class CreateShipmentDto extends PatchShipmentDto {
  @List(OrderPartDto, { optional: true, min: 1, max: MAX_LINES }) lines?: OrderPartDto[];
}
