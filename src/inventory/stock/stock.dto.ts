import { IntersectionType } from '@nestjs/swagger';
import { FormatQuery } from '../../platform/export/export.dto.js';
import { Decimal } from '../../platform/numbers/decimal.js';
import { PageOf, PageQuery, Sort } from '../../platform/paging/page.dto.js';
import { Quantity, UnitPrice } from '../../platform/validation/decimal-fields.js';
import { Choice, Flag, Id, List, Text, Time } from '../../platform/validation/fields.js';
import { InputOf } from '../../platform/validation/input-of.js';
import { LotCode, type LotPartDto, Lots } from '../../store/lot-part.dto.js';

const KINDS = [
  'adjustment',
  'import',
  'shipment',
  'return',
  'receipt',
  'transfer',
  'stocktake',
  'write_off',
  'reversal',
  'revaluation',
  'supplier_return',
] as const;
const CAUSE_TYPES = ['order', 'purchase_order', 'transfer', 'stocktake'] as const;
export type MovementKind = (typeof KINDS)[number];
export type CauseType = (typeof CAUSE_TYPES)[number];

export class MovementDto {
  @Id() id!: number;
  @Id() productId!: number;
  @Id() locationId!: number;
  @Quantity({ sign: 'any', description: 'Negative when stock leaves, and 0 in a revaluation.' }) quantity!: Decimal;
  @Choice(KINDS) kind!: MovementKind;
  @UnitPrice({ description: "Stock leaves at the product's average cost, except in a correction." }) unitCost!: Decimal;
  @Quantity({ description: 'At this location.' }) onHandAfter!: Decimal;
  @Text({ nullable: true, max: 500 }) reason!: string | null;
  @Text({ max: 500, description: 'Who booked it.', example: 'key:1 (Web shop)' }) actor!: string;
  @Choice(CAUSE_TYPES, { nullable: true }) causeType!: CauseType | null;
  @Id({ nullable: true, description: 'The id of the record that `causeType` names.' }) causeId!: number | null;
  @Id({ nullable: true }) orderLineId!: number | null;
  @Time() createdAt!: Date;
  @Id({ nullable: true, description: 'The shipment, receipt or return that booked it.' }) documentId!: number | null;
  @Id({ nullable: true, description: 'The movement that this one undoes, or sends back to the supplier.' })
  correctsId!: number | null;
  @Id({ nullable: true, description: 'The movement that has undone this one.' }) reversedById!: number | null;
  @LotCode({ nullable: true, description: 'A change of several lots makes a movement for each.' }) lotCode!:
    string | null;
}

export class MovementPage extends PageOf(MovementDto) {}

export class MovementFilter {
  @Id({ optional: true }) productId?: number;
  @Id({ optional: true }) locationId?: number;
  @Choice(KINDS, { optional: true }) kind?: MovementKind;
  @LotCode({ optional: true }) lotCode?: string;
  @Time({ optional: true }) from?: Date;
  @Time({ optional: true, endOfDay: true, description: 'Inclusive.' }) to?: Date;
}

export class MovementStreamQuery extends IntersectionType(MovementFilter, FormatQuery) {}

export class MovementQuery extends IntersectionType(MovementFilter, PageQuery) {
  @Sort('createdAt') override sort?: string;
}

export class AdjustmentDto extends InputOf(MovementDto, {
  required: ['productId'],
  optional: ['locationId', 'unitCost', 'reason'],
}) {
  @Quantity({ sign: 'not_zero', description: 'Negative when stock leaves.' }) quantity!: Decimal;
  @Lots() lots?: LotPartDto[];
}

export class CorrectionDto extends InputOf(MovementDto, { optional: ['reason'] }) {}

export class RevaluationDto extends InputOf(MovementDto, { required: ['productId'], optional: ['reason'] }) {
  @UnitPrice({ description: 'Of each unit on hand, from now on.' }) unitCost!: Decimal;
}

export class ComponentDto {
  @Id() productId!: number;
  @Quantity({ sign: 'positive', description: 'In one kit.' }) quantity!: Decimal;
}

/** A quantity of a product, as a transfer names it. */
export class ProductQuantityDto {
  @Id() productId!: number;
  @Quantity({ sign: 'positive' }) quantity!: Decimal;
  @Lots() lots?: LotPartDto[];
}

export class AsOfQuery {
  @Time({ optional: true, endOfDay: true, description: 'A past moment. Now, by default.' }) asOf?: Date;
}

export class LocationStockDto {
  @Id() locationId!: number;
  @Quantity() onHand!: Decimal;
  @Quantity({ nullable: true, description: 'Null for a past moment.' }) reserved!: Decimal | null;
  @Quantity({ nullable: true, description: 'Null for a past moment.' }) available!: Decimal | null;
  @Quantity({ optional: true, description: 'If this location has one of its own.' }) reorderLevel?: Decimal;
}

export class LevelDto {
  @Id() productId!: number;
  @Text() sku!: string;
  @Text({ max: 500 }) name!: string;
  @Id() locationId!: number;
  @Quantity() onHand!: Decimal;
  @Quantity() reserved!: Decimal;
  @Quantity({ description: '0 at a location that is not sellable.' }) available!: Decimal;
  @Quantity({ nullable: true, description: "Null where the product's counts." }) reorderLevel!: Decimal | null;
}

export class LevelPage extends PageOf(LevelDto) {}

export class LevelQuery extends InputOf(PageQuery, { optional: ['page', 'pageSize', 'cursor'] }) {
  @Id({ optional: true }) productId?: number;
  @Id({ optional: true }) locationId?: number;
}

export class ProductStockDto {
  @Quantity() quantityInStock!: Decimal;
  @List(LocationStockDto) locations!: LocationStockDto[];
}

export class MismatchDto {
  @Id() productId!: number;
  @Id({ nullable: true, description: "Null for the product's total." }) locationId!: number | null;
  @Choice(['onHand', 'reserved', 'unsellable', 'backordered', 'inLots', 'fifoValue', 'averageValue']) figure!: string;
  @Quantity({ sign: 'any' }) stored!: Decimal;
  @Quantity({ sign: 'any', description: 'What the movements or the open orders add up to.' }) recomputed!: Decimal;
}

export class AuditDto {
  @Flag() ok!: boolean;
  @List(MismatchDto, { description: 'The first 1,000.' }) mismatches!: MismatchDto[];
}
