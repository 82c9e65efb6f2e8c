import { format as applyFormat, getFormatInfo } from 'numfmt';

const LOCALE = /\[\$-[^\]]*\]/g;
const LITERAL = /"[^"]*"|\\./g;

/** A workbook's number with the format in which its sheet shows it. */
export class FormattedNumber {
  constructor(
    readonly value: number,
    private readonly format: string,
    /** Whether a formula gave it. */
    readonly isComputed: boolean,
  ) {}

  /** The decimal places that the sheet shows, unless it scales the number or shows it in full. */
  get shownPlaces(): number | undefined {
    const { type, maxDecimals, scale } = getFormatInfo(this.format);
    return scale === 1 && ['number', 'grouped', 'currency'].includes(type) ? maxDecimals : undefined;
  }

  /** The text that the format shows beside the digits, such as `kg`. */
  get label(): string {
    const literals = this.format.split(';')[0]!.match(LITERAL) ?? [];
    return literals.join('').replace(/["\\]/g, '').trim();
  }

  /** As a code, such as `AB-0012`. A format that is meant for amounts, or that would hide digits, is passed over. */
  toString(): string {
    const plain = `${this.value}`;
    const { type, maxDecimals } = getFormatInfo(this.format);
    const showsAll =
      /general/i.test(this.format) || (type === 'number' && (plain.split('.')[1]?.length ?? 0) <= maxDecimals);
    if (!showsAll || /[,$€£]/.test(this.format.replace(LOCALE, ''))) return plain;
    return applyFormat(this.format, this.value, { throws: false }).trim();
  }

  toJSON(): number {
    return this.value;
  }
}
