import type { Role } from '../platform/caller.js';
import { PageOf } from '../platform/paging/page.dto.js';
import { Choice, Id, Text, Time } from '../platform/validation/fields.js';
import { InputOf } from '../platform/validation/input-of.js';

/** The customer role belongs to one customer, and so comes only with that customer's token. */
export const STAFF_ROLES = ['admin', 'staff', 'viewer'];

export class ApiKeyDto {
  @Id() id!: number;
  @Text({ filled: true, example: 'Web shop' }) name!: string;
  @Choice(STAFF_ROLES) role!: Role;
  @Text({ description: 'The first characters of the key, to recognise it by.' }) prefix!: string;
  @Time({ nullable: true, description: 'Up to 10 minutes behind.' }) lastUsedAt!: Date | null;
  @Time() createdAt!: Date;
}

export class IssuedApiKeyDto extends ApiKeyDto {
  @Text({ description: 'Shown only this once.' }) key!: string;
}

export class ApiKeyPage extends PageOf(ApiKeyDto) {}

export class CreateApiKeyDto extends InputOf(ApiKeyDto, { required: ['name', 'role'] }) {}
