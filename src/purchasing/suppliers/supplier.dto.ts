import { PageOf, PageQuery, Sort } from '../../platform/paging/page.dto.js';
import { Id, Integer, Text, Time } from '../../platform/validation/fields.js';
import { InputOf } from '../../platform/validation/input-of.js';
import { Email } from '../../store/contact.dto.js';

export class SupplierDto {
  @Id() id!: number;
  @Text({ filled: true, example: 'Northern Ceramics' }) name!: string;
  @Email({ nullable: true }) email!: string | null;
  @Integer({ nullable: true, max: 3650, description: 'From ordering to receiving.' }) leadTimeDays!: number | null;
  @Time() createdAt!: Date;
  @Time() updatedAt!: Date;
}

export class SupplierPage extends PageOf(SupplierDto) {}

export class CreateSupplierDto extends InputOf(SupplierDto, {
  required: ['name'],
  optional: ['email', 'leadTimeDays'],
}) {}

export class PatchSupplierDto extends InputOf(SupplierDto, { optional: ['name', 'email', 'leadTimeDays'] }) {}

export class SupplierQuery extends PageQuery {
  @Sort('name') override sort?: string;
  @Text({ optional: true, description: 'Words of the name, ignoring case and accents.' }) name?: string;
}
