import { PageOf, PageQuery, Sort } from '../../platform/paging/page.dto.js';
import { Flag, Id, Integer, Nested, Text, Time } from '../../platform/validation/fields.js';
import { InputOf } from '../../platform/validation/input-of.js';
import { AddressDto } from '../../store/contact.dto.js';

export class LocationDto {
  @Id() id!: number;
  @Text({ filled: true, description: 'Unique, ignoring case.', example: 'Main' }) name!: string;
  @Integer({ min: -1_000_000, max: 1_000_000, description: 'Orders take from the lowest first. 100 by default.' })
  priority!: number;
  @Nested(AddressDto, { nullable: true }) address!: AddressDto | null;
  @Flag() isDefault!: boolean;
  @Time() createdAt!: Date;
  @Time() updatedAt!: Date;
  @Flag({
    description: 'Stock elsewhere is valued, but cannot be ordered. True by default, and a PUT without it keeps it.',
  })
  isSellable!: boolean;
}

export class LocationPage extends PageOf(LocationDto) {}

export class CreateLocationDto extends InputOf(LocationDto, {
  required: ['name'],
  optional: ['priority', 'address', 'isSellable'],
}) {}

export class PatchLocationDto extends InputOf(LocationDto, {
  optional: ['name', 'priority', 'address', 'isSellable'],
}) {}

export class LocationQuery extends PageQuery {
  @Sort('name', 'priority') override sort?: string;
}
