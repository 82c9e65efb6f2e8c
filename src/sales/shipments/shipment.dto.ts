import { PageOf } from '../../platform/paging/page.dto.js';
import { Id, List, Text, Time } from '../../platform/validation/fields.js';
import { InputOf } from '../../platform/validation/input-of.js';
import { LinePartDto, MAX_LINES } from '../../store/line-parts.js';

export class ShipmentDto {
  @Id() id!: number;
  @Id() orderId!: number;
  @Id() invoiceId!: number;
  @Text({ nullable: true }) carrier!: string | null;
  @Text({ nullable: true }) trackingNumber!: string | null;
  @List(LinePartDto, { min: 1, max: MAX_LINES }) lines!: LinePartDto[];
  @Time() createdAt!: Date;
}

export class ShipmentPage extends PageOf(ShipmentDto) {}

export class CreateShipmentDto extends InputOf(ShipmentDto, { optional: ['lines', 'carrier', 'trackingNumber'] }) {}
