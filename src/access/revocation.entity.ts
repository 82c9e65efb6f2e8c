import { Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import { TimeColumn } from '../platform/database/columns.js';

/** A token that was signed out. The row is deleted once the token has expired. */
@Entity('revoked_tokens')
@Index('revoked_tokens_expires_at_idx', ['expiresAt'])
export class RevokedToken {
  @PrimaryColumn('text') tokenId!: string;
  @TimeColumn() expiresAt!: Date;
}

/** The last time that all of a customer's tokens were ended. */
@Entity('customer_revocations')
export class CustomerRevocation {
  @PrimaryColumn('bigint') @ForeignKey('customers', { onDelete: 'CASCADE' }) customerId!: number;
  /** Each token that the store makes for the customer carries this number, and each revocation raises it. */
  @Column('integer') tokenVersion!: number;
  /** An OpenID Connect provider's tokens have no version, so those issued before this time are refused. */
  @TimeColumn() validFrom!: Date;
}
