import { IntersectionType } from '@nestjs/swagger';
import { FormatQuery } from '../../platform/export/export.dto.js';
import { Decimal } from '../../platform/numbers/decimal.js';
import { JsonList } from '../../platform/paging/json-list.js';
import { PageOf, PageQuery, Sort } from '../../platform/paging/page.dto.js';
import { Quantity } from '../../platform/validation/decimal-fields.js';
import { Day, Flag, Id, List, Text, Time } from '../../platform/validation/fields.js';
import { InputOf } from '../../platform/validation/input-of.js';
import { LotCode } from '../../store/lot-part.dto.js';

export class LotLocationDto {
  @Id() locationId!: number;
  @Quantity() onHand!: Decimal;
}

export class LotDto {
  @Id() id!: number;
  @Id() productId!: number;
  @LotCode({ description: 'Or the serial number.' }) code!: string;
  @Day({ nullable: true, description: 'The last day on which it can be sold.' }) expiresOn!: string | null;
  @Flag({ description: 'A blocked lot is never shipped.' }) isBlocked!: boolean;
  @Quantity() onHand!: Decimal;
  @Text() sku!: string;
  @Text({ max: 500 }) productName!: string;
  @Flag({ description: 'Neither blocked nor expired.' }) isSellable!: boolean;
  @List(LotLocationDto) locations!: LotLocationDto[];
  @Time() createdAt!: Date;
}

export class LotPage extends PageOf(LotDto) {}

export class PatchLotDto extends InputOf(LotDto, { optional: ['expiresOn', 'isBlocked'] }) {}

export class LotFilter {
  @Id({ optional: true }) productId?: number;
  @LotCode({ optional: true }) code?: string;
  @Day({ optional: true, description: 'That day is not included.' }) expiresBefore?: string;
  @Flag({ optional: true }) isBlocked?: boolean;
  @Flag({ optional: true, description: 'Whether any of it is on hand.' }) inStock?: boolean;
}

export class LotStreamQuery extends IntersectionType(LotFilter, FormatQuery) {}

export class LotQuery extends IntersectionType(LotFilter, PageQuery) {
  @Sort('code', 'expiresOn') override sort?: string;
}

export class LotReceiptDto {
  @Id() movementId!: number;
  @Text({ description: "The movement's: a `receipt`, or another way in." }) kind!: string;
  @Id({ nullable: true }) purchaseOrderId!: number | null;
  @Id({ nullable: true }) receiptId!: number | null;
  @Id({ nullable: true }) supplierId!: number | null;
  @Text({ nullable: true }) supplierName!: string | null;
  @Quantity() quantity!: Decimal;
  @Time() createdAt!: Date;
}

export class LotShipmentDto {
  @Id() shipmentId!: number;
  @Id() orderId!: number;
  @Id({ nullable: true }) customerId!: number | null;
  @Text({ nullable: true }) customerName!: string | null;
  @Quantity() quantity!: Decimal;
  @Quantity({ description: 'What of it has come back, restocked or not.' }) quantityReturned!: Decimal;
  @Time() createdAt!: Date;
}

export class LotTraceDto {
  @List(LotReceiptDto) receipts!: JsonList<LotReceiptDto>;
  @List(LotShipmentDto) shipments!: JsonList<LotShipmentDto>;
}
