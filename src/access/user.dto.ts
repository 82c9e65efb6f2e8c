import { MinLength } from 'class-validator';
import type { Role } from '../platform/caller.js';
import { PageOf } from '../platform/paging/page.dto.js';
import { Choice, Id, Text, Time } from '../platform/validation/fields.js';
import { InputOf } from '../platform/validation/input-of.js';
import { Email } from '../store/contact.dto.js';
import { STAFF_ROLES } from './api-key.dto.js';

export const Password = (optional: boolean): PropertyDecorator =>
  Text({
    optional,
    format: 'password',
    description: 'At least 8 characters.',
    rules: [MinLength(8, { message: 'must have at least 8 characters' })],
  });

export class UserDto {
  @Id() id!: number;
  @Email({ description: 'Unique, ignoring case.' }) email!: string;
  @Text({ nullable: true, example: 'Ada Clerk' }) name!: string | null;
  @Choice(STAFF_ROLES) role!: Role;
  @Time() createdAt!: Date;
  @Time() updatedAt!: Date;
}

export class UserPage extends PageOf(UserDto) {}

export class CreateUserDto extends InputOf(UserDto, { required: ['email', 'role'], optional: ['name'] }) {
  @Password(false) password!: string;
}

export class ReplaceUserDto extends InputOf(UserDto, { required: ['email', 'role'], optional: ['name'] }) {
  @Password(true) password?: string;
}

export class PatchUserDto extends InputOf(UserDto, { optional: ['email', 'name', 'role'] }) {
  @Password(true) password?: string;
}
