import { type Role, ROLES } from '../platform/caller.js';
import { Choice, Id, Integer, Text } from '../platform/validation/fields.js';
import { Password } from './user.dto.js';

export class LoginDto {
  @Text({ max: 254 }) email!: string;
  @Text({ format: 'password' }) password!: string;
}

export class ChangePasswordDto {
  @Text({ format: 'password' }) currentPassword!: string;
  @Password(false) newPassword!: string;
}

export class TokenDto {
  @Text({ max: 2000 }) accessToken!: string;
  @Integer({ description: 'Seconds.' }) expiresIn!: number;
}

export class CallerDto {
  @Text({ max: 500, example: 'user:7' }) id!: string;
  @Text({ max: 500, description: 'How the ledger names this caller.' }) actor!: string;
  @Choice(ROLES) role!: Role;
  @Text({ optional: true, max: 254, description: 'Of a user.' }) email?: string;
  @Text({ optional: true, nullable: true, description: 'Of a user.' }) name?: string | null;
  @Id({ optional: true, description: 'Of a customer.' }) customerId?: number;
  @Text({ description: "The store's currency.", example: 'USD' }) currency!: string;
}
