import { Conflict } from '../platform/failures.js';
import { Text, Time } from '../platform/validation/fields.js';

/** What the documents share that move goods and can be undone. */
export class VoidableDto {
  @Time({ nullable: true }) voidedAt!: Date | null;
  @Text({ nullable: true, max: 500 }) voidReason!: string | null;
}

export class VoidDto {
  @Text({ optional: true, nullable: true, max: 500 }) reason?: string | null;
}

/** `name` is such as "Receipt 7". */
export function assertNotVoided({ voidedAt }: VoidableDto, name: string): void {
  if (voidedAt) throw new Conflict('already_voided', `${name} was already voided at ${voidedAt.toISOString()}.`);
}
