import { Decimal } from '../../platform/numbers/decimal.js';
import { Quantity } from '../../platform/validation/decimal-fields.js';
import { Id, List, Text } from '../../platform/validation/fields.js';
import { LotCode } from '../../store/lot-part.dto.js';

export class PickDto {
  @Id() lineId!: number;
  @Id({ description: "On a kit's line, the component." }) productId!: number;
  @Text() sku!: string;
  @Text({ max: 500 }) name!: string;
  @Id({ nullable: true, description: 'Null for an untracked product.' }) locationId!: number | null;
  @Text({ nullable: true }) locationName!: string | null;
  @LotCode({ nullable: true }) lotCode!: string | null;
  @Quantity() quantity!: Decimal;
}

export class ObstacleDto {
  @Id() lineId!: number;
  @Text({ max: 10_000 }) message!: string;
}

export class PickListDto {
  @List(PickDto, { description: 'What a shipment without `lines` would take now, by location, SKU and lot.' })
  picks!: PickDto[];
  @List(ObstacleDto, { description: 'Lines that wait for stock, or whose lots cannot be shipped.' })
  obstacles!: ObstacleDto[];
}
