import { findOptionsFault, PRODUCT_LIMITS } from '../../catalogue/products/product-limits.js';
import { Decimal, MAX_DIGITS, MAX_PLACES } from '../../platform/numbers/decimal.js';
import { isRecord } from '../../platform/numbers/exact-json.js';
import { findTextFault } from '../../platform/validation/text.js';
import { simplify } from './headers.js';
import type { Cell, ImportField } from './types.js';

/** What is wrong with a cell, worded to follow it: `"abc" is not a number`. */
export class CellFault extends Error {}

/** What reading a cell needs to know of its surroundings. */
export interface CellContext {
  column: string;
  /** Whether a spreadsheet may have written it: false for JSON, and for text behind an apostrophe. */
  mayBeMangled: boolean;
  /** Grams in the unit of a weight that names none. */
  gramsPerUnit?: string;
  /** What the first tax rate without a % sign showed. */
  ratesArePercentages?: boolean;
  number: (cell: Cell) => { value: string; unit: string };
  warn: (message: string) => void;
  warnOnce: (message: string) => void;
}

/** Reads a cell that is not empty. Undefined leaves the field alone. */
type CellReader = (cell: Cell, context: CellContext) => string | undefined;

const CURRENCY_NAMES = [...Intl.supportedValuesOf('currency'), 'euros?', 'kr', 'zł', 'Kč', 'Ft', 'S?Fr', '円'].join(
  '|',
);
const CURRENCY = new RegExp(`^(?:[A-Z]{0,3}(?!¢)\\p{Sc}(?: ?[A-Z]{2,3})?|(?:${CURRENCY_NAMES})\\.?)$`, 'iu');
const PIECES =
  /^(?:x|pcs?|pces?|pieces?|pièces?|units?|unités?|ea|each|stk|stck|st|stück|uds?|unidades|pz|pezzi)?\.?$/i;
const MANGLED = /^\d(?:[.,]\d+)?E\+\d+$/i;
const SPREADSHEET_ERROR = /^#(?:N\/A|NV|REF!|BEZUG!|VALUE!|WERT!|NAME\?|DIV\/0!|NUM!|NULL!)$/;
const YES = new Set(
  'true 1 yes y x on active enabled wahr ja j aktiv vrai oui actif verdadero si activo vero attivo'.split(' '),
);
const NO = new Set(
  'false 0 no n off inactive disabled falsch nein inaktiv faux non inactif falso inactivo inattivo'.split(' '),
);
const GRAMS: [RegExp, string][] = [
  [/\b(?:kgs?|kilo\w*)\b/i, '1000'],
  [/\b(?:lbs?|pounds?)\b/i, '453.59237'],
  [/\b(?:oz|ounces?)\b/i, '28.349523125'],
  [/\b(?:g|gr|gram\w*)\b/i, '1'],
];

export function gramsIn(unitOrHeader: string): string | undefined {
  const words = unitOrHeader.replace(/([a-z])(?=[A-Z])|_/g, '$1 ');
  return GRAMS.find(([pattern]) => pattern.test(words))?.[1];
}

function text(max: number, filled = false): CellReader {
  return (cell, { mayBeMangled }) => {
    const value = Number.isFinite(cell) || typeof cell === 'boolean' ? `${cell as number}` : cell;
    const fault = findTextFault(value, max, filled);
    if (fault) throw new CellFault(fault);
    if (mayBeMangled && SPREADSHEET_ERROR.test(value as string)) throw new CellFault('is a spreadsheet error');
    return value as string;
  };
}

/** A long number of which a spreadsheet kept only the first digits. */
const isMangled = (cell: Cell, { mayBeMangled }: CellContext): boolean =>
  mayBeMangled && (typeof cell === 'number' ? cell >= 10 ** MAX_DIGITS : MANGLED.test(cell as string));

function checked(value: string): string {
  const point = value.indexOf('.');
  if (value.startsWith('-')) throw new CellFault('must not be negative');
  if (point >= 0 && value.length - point - 1 > MAX_PLACES)
    throw new CellFault(`must have at most ${MAX_PLACES} decimal places`);
  if ((point < 0 ? value.length : point) > MAX_DIGITS - MAX_PLACES) throw new CellFault('is too large');
  return value;
}

function numberIn(units: RegExp, cell: Cell, context: CellContext): string {
  const { value, unit } = context.number(cell);
  if (unit && !units.test(unit)) throw new CellFault('is not a number');
  return value;
}

const money: CellReader = (cell, context) => checked(numberIn(CURRENCY, cell, context));

const flag: CellReader = (cell) => {
  const word =
    typeof cell === 'object'
      ? ''
      : simplify(`${cell as string}`.replace(/^-1$|^1[.,]0+$/, '1').replace(/^0[.,]0+$/, '0'));
  if (!YES.has(word) && !NO.has(word)) throw new CellFault('must be yes or no');
  return YES.has(word) ? 't' : 'f';
};

const taxRate: CellReader = (cell, context) => {
  const { value, unit } = context.number(cell);
  if (unit && unit !== '%') throw new CellFault('is not a rate');
  let rate = Decimal.of(value);
  const isUnderPercentHeader = /%|percent/i.test(context.column);
  if (!unit && isUnderPercentHeader && rate.isPositive() && Decimal.ONE.exceeds(rate)) {
    throw new CellFault('could be a fraction or a percentage; write it with a % sign');
  }
  if (!unit && !isUnderPercentHeader && rate.isPositive()) {
    context.ratesArePercentages ??= rate.exceeds(Decimal.ONE);
    if (context.ratesArePercentages !== rate.exceeds(Decimal.ONE)) {
      throw new CellFault(
        'mixes fractions and percentages with the rows before; if these are amounts, set map.taxRate=',
      );
    }
  }
  if (unit || isUnderPercentHeader || rate.exceeds(Decimal.ONE)) {
    if (!unit && !isUnderPercentHeader) context.warnOnce('Tax rates above 1 were read as percentages.');
    rate = rate.times(Decimal.of('0.01'));
  }
  if (rate.exceeds(Decimal.ONE)) throw new CellFault('must be at most 100%');
  return checked(rate.toString());
};

const weightGrams: CellReader = (cell, context) => {
  const { value, unit } = context.number(cell);
  const factor = unit ? gramsIn(unit) : context.gramsPerUnit;
  if (unit && !factor) throw new CellFault('is not a weight in g, kg, lb or oz');
  if (!factor)
    return void context.warnOnce('Weights were left out, as they have no unit. Add (kg) or (g) to the header.');
  const grams = checked(Decimal.of(value).times(Decimal.of(factor)).round(0).toString());
  if (Number(grams) > PRODUCT_LIMITS.weightGrams) throw new CellFault('is too large');
  return grams;
};

function fromJsonText(cell: Cell): Cell {
  if (typeof cell !== 'string' || !/^[[{]/.test(cell)) return cell;
  try {
    return JSON.parse(cell);
  } catch {
    throw new CellFault('is not valid JSON');
  }
}

/** JSON, or `Size: M; Colour: Red`. */
const options: CellReader = (cell) => {
  let value = fromJsonText(cell);
  if (typeof value === 'string' && /[:=]/.test(value)) {
    const pairs = value.split(/[;|]|,(?=[^,]*[:=])/).filter((pair) => pair.trim());
    value = Object.fromEntries(
      pairs.map(
        (pair) =>
          /^(.*?)[:=](.*)$/s
            .exec(pair)
            ?.slice(1)
            .map((part) => part.trim()) ?? [pair],
      ),
    );
  }
  const fault = isRecord(value) ? findOptionsFault(value) : 'must be like {"Size": "M"} or Size: M; Colour: Red';
  if (fault) throw new CellFault(fault);
  return JSON.stringify(value);
};

/** JSON, or addresses one after another. A comma inside an address is left alone. */
const images: CellReader = (cell) => {
  const value = fromJsonText(cell);
  const list =
    typeof value === 'string'
      ? value
          .split(/[|\n]|[,;](?:\s+|(?=https?:))/)
          .map((each) => each.trim())
          .filter(Boolean)
      : value;
  if (!Array.isArray(list) || list.length > PRODUCT_LIMITS.images) {
    throw new CellFault(`must be a list of at most ${PRODUCT_LIMITS.images} images`);
  }
  const fault = list.map((image) => findTextFault(image, PRODUCT_LIMITS.imagePath, true)).find(Boolean);
  if (fault) throw new CellFault(`has an entry that ${fault}`);
  return JSON.stringify(list);
};

const skuText = text(PRODUCT_LIMITS.sku, true);
const barcodeText = text(PRODUCT_LIMITS.barcode);

export const CELL_READERS: Record<ImportField, CellReader> = {
  sku(cell, context) {
    if (isMangled(cell, context)) throw new CellFault('has lost digits in a spreadsheet; format the column as text');
    return skuText(cell, context);
  },
  name: text(PRODUCT_LIMITS.name, true),
  description: text(PRODUCT_LIMITS.description),
  category: text(PRODUCT_LIMITS.category),
  barcode(cell, context) {
    if (isMangled(cell, context)) return void context.warn('has lost digits in a spreadsheet, and was left out');
    // Tools that hold a column with gaps as floating point write 4006381333931.0.
    return barcodeText(
      context.mayBeMangled && typeof cell === 'string' ? cell.replace(/^(\d{8,})\.0$/, '$1') : cell,
      context,
    );
  },
  price: money,
  salePrice: money,
  cost: money,
  taxRate,
  weightGrams,
  group: text(PRODUCT_LIMITS.group),
  options,
  reorderLevel: (cell, context) => checked(numberIn(PIECES, cell, context)),
  trackInventory: flag,
  isActive: flag,
  images,
  quantityInStock(cell, context) {
    const quantity = numberIn(PIECES, cell, context);
    if (!quantity.startsWith('-')) return checked(quantity);
    context.warn('is negative, and was stored as 0');
    return '0';
  },
};
