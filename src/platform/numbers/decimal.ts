import Big from 'big.js';

export const MAX_DIGITS = 15;
export const MAX_PLACES = 4;

/** An exact decimal. It is a class so that the compiler refuses `price * quantity`. */
export class Decimal {
  static readonly ZERO = Decimal.of(0);
  static readonly ONE = Decimal.of(1);

  private constructor(private readonly value: Big) {}

  static of(value: string | number): Decimal {
    return new Decimal(new Big(value));
  }

  static sum(values: Decimal[]): Decimal {
    return values.reduce((total, value) => total.plus(value), Decimal.ZERO);
  }

  static min(a: Decimal, b: Decimal): Decimal {
    return a.exceeds(b) ? b : a;
  }

  static max(a: Decimal, b: Decimal): Decimal {
    return a.exceeds(b) ? a : b;
  }

  plus(other: Decimal): Decimal {
    // Most sums of a sheet add nothing, and big.js would copy both numbers for that.
    if (other.isZero()) return this;
    if (this.isZero()) return other;
    return new Decimal(this.value.plus(other.value));
  }

  minus(other: Decimal): Decimal {
    if (other.isZero()) return this;
    return new Decimal(this.value.minus(other.value));
  }

  times(other: Decimal): Decimal {
    return new Decimal(this.value.times(other.value));
  }

  /** Correct to 20 places, so multiply first and divide last. */
  dividedBy(other: Decimal): Decimal {
    return new Decimal(this.value.div(other.value));
  }

  /** How often `part` fits into it whole. */
  wholeTimes(part: Decimal): Decimal {
    return new Decimal(this.value.minus(this.value.mod(part.value)).div(part.value));
  }

  negated(): Decimal {
    return new Decimal(this.value.neg());
  }

  abs(): Decimal {
    return new Decimal(this.value.abs());
  }

  /** Rounds half-up. */
  round(places: number): Decimal {
    return new Decimal(this.value.round(places, Big.roundHalfUp));
  }

  roundUp(): Decimal {
    return new Decimal(this.value.round(0, Big.roundUp));
  }

  compare(other: Decimal): number {
    return this.value.cmp(other.value);
  }

  equals(other: Decimal): boolean {
    return this.compare(other) === 0;
  }

  exceeds(other: Decimal): boolean {
    return this.compare(other) > 0;
  }

  isMultipleOf(step: Decimal): boolean {
    return this.value.mod(step.value).eq(0);
  }

  isZero(): boolean {
    return this.value.c[0] === 0;
  }

  isPositive(): boolean {
    return this.value.s > 0 && !this.isZero();
  }

  isNegative(): boolean {
    return this.value.s < 0 && !this.isZero();
  }

  get places(): number {
    return Math.max(0, this.value.c.length - 1 - this.value.e);
  }

  get integerDigits(): number {
    return Math.max(0, this.value.e + 1);
  }

  toFixed(places: number): string {
    return this.value.toFixed(places);
  }

  toString(): string {
    return this.isZero() ? '0' : this.value.toFixed();
  }

  /** A double prints back any decimal of up to 15 digits unchanged, so this JSON number is exact. */
  toJSON(): number {
    return this.isZero() ? 0 : Number(this.toString());
  }

  /** How `pg` sends it as a parameter. */
  toPostgres(): string {
    return this.toString();
  }
}
