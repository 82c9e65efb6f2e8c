import { findOptionsFault, PRODUCT_LIMITS } from '../../catalogue/products/product-limits.js';
import { TRACKINGS } from '../../inventory/stock/tracking.js';
import { Decimal, MAX_PLACES } from '../../platform/numbers/decimal.js';
import { isRecord } from '../../platform/numbers/exact-json.js';
import { findTextFault, MAX_TEXT } from '../../platform/validation/text.js';
import { MAX_LOT_CODE } from '../../store/limits.js';
import {
  CellFault,
  type CellReader,
  type CellRule,
  code,
  flag,
  fromJsonText,
  isMangled,
  LOST_DIGITS,
  numberIn,
  optionalText,
  placesOf,
  shownText,
  storable,
  text,
  wholeNumber,
} from '../parser/cells.js';
import { FormattedNumber } from '../parser/formatted-number.js';
import type { Cell } from '../parser/types.js';
import type { ProductField } from './product-fields.js';

const CURRENCY_NAMES = [...Intl.supportedValuesOf('currency'), 'euros?', 'kr', 'zł', 'Kč', 'Ft', 'S?Fr', '円'].join(
  '|',
);
const CURRENCY = new RegExp(`^(?:[A-Z]{0,3}(?!¢)\\p{Sc}(?: ?[A-Z]{2,3})?|(?:${CURRENCY_NAMES})\\.?)$`, 'iu');
const PIECES =
  /^(?:x|pcs?|pces?|pieces?|pièces?|units?|unités?|ea|each|stk|stck|st|stück|uds?|unidades|pz|pezzi)?\.?$/i;
/** Such as `VAT 20% (goods)`. */
const NAMED_RATE = /^(?:[^\d%]+(\d+(?:[.,]\d+)? ?%)|(\d+(?:[.,]\d+)? ?%) )[^\d%]*$/;
const NO_TAX = /^(?:(?:tax )?exempt|no tax|none|zero[- ]rated|steuerfrei|exonéré|exento|esente)$/i;
const NO_SUPPLIER = /^(?:none|no|false|unknown|0)$/i;
const IN_THOUSANDS = /^[1-9]\d{0,2}([,.'’\s])\d{3}(?:\1\d{3}){2,3}$/;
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

/** An amount that the sheet shows with fewer places is read as shown: a formula's always, or only if it is too long. */
function money(roundsFormulas: boolean): CellReader {
  return (cell, context) => {
    const value = numberIn(CURRENCY, cell, context);
    const mayRound =
      cell instanceof FormattedNumber && (placesOf(value) > MAX_PLACES || (roundsFormulas && cell.isComputed));
    const places = mayRound ? cell.shownPlaces : undefined;
    if (places === undefined || placesOf(value) <= places) return storable(value, context);
    const shown = Decimal.of(value).round(places).toString();
    context.warn(`was rounded to ${shown}, as the sheet shows it`);
    return storable(shown, context);
  };
}

const labelOf = (cell: Cell): string => (cell instanceof FormattedNumber ? cell.label : '');

const taxRate: CellReader = (cell, context) => {
  if (typeof cell === 'string' && NO_TAX.test(cell)) return '0';
  const [, afterName, beforeName] = typeof cell === 'string' ? (NAMED_RATE.exec(cell) ?? []) : [];
  const { value, unit: written } = context.number(
    /^[-(]/.test(String(cell)) ? cell : (afterName ?? beforeName ?? cell),
  );
  const unit = labelOf(cell) === '%' ? '%' : written;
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
  return storable(rate.toString(), context);
};

const weightGrams: CellReader = (cell, context) => {
  const { value, unit } = context.number(cell);
  const factor = unit ? gramsIn(unit) : (gramsIn(labelOf(cell)) ?? context.gramsPerUnit);
  if (unit && !factor) throw new CellFault('is not a weight in g, kg, lb or oz');
  if (!factor)
    return void context.warnOnce('Weights were left out, as they have no unit. Add (kg) or (g) to the header.');
  const grams = storable(Decimal.of(value).times(Decimal.of(factor)).round(0).toString(), context);
  if (Number(grams) > PRODUCT_LIMITS.weightGrams) throw new CellFault('is too large');
  return grams;
};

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
          .split(/[|\n]|[,;](?:\s+|(?=https?:))|\s+(?=https?:)/)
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

const barcodeText = text(PRODUCT_LIMITS.barcode);

const barcode: CellReader = (cell, context) => {
  if (isMangled(cell, context)) return void context.warn(LOST_DIGITS);
  if (!context.mayBeMangled) return barcodeText(cell, context);
  // A scanner reads only the digits, however a sheet groups them.
  if (cell instanceof FormattedNumber) return barcodeText(String(cell).replace(/(?<=\d)[ -](?=\d)/g, ''), context);
  if (typeof cell !== 'string') return barcodeText(cell, context);
  // Tools that hold a column with gaps as floating point write 4006381333931.0.
  return barcodeText(IN_THOUSANDS.test(cell) ? cell.replace(/\D/g, '') : cell.replace(/^(\d{8,})\.0+$/, '$1'), context);
};

const quantity: CellReader = (cell, context) => {
  const count = numberIn(PIECES, cell, context);
  if (!count.startsWith('-')) return storable(count, context);
  context.warn('is negative, and was stored as 0');
  return '0';
};

const supplier: CellReader = (cell, context) => {
  const name = text(MAX_TEXT, true)(cell, context)!;
  if (NO_SUPPLIER.test(name)) return undefined;
  if (!/^\d+$/.test(name)) return name;
  return void context.warnOnce('Suppliers that are only a number were left out, as they are matched by name.');
};

const tracking: CellReader = (cell, context) => {
  const word = shownText(cell).toLowerCase();
  const known = TRACKINGS.find((each) => each === word);
  if (!known) context.warnOnce(`Values of tracking other than ${TRACKINGS.join(', ')} were left out.`);
  return known;
};

/** A column of this name may hold anything, and a file is not refused for it. */
const unit: CellReader = (cell, context) => {
  const name = shownText(cell).trim();
  if (!findTextFault(name, PRODUCT_LIMITS.unit, true)) return name;
  return void context.warnOnce(`Units of over ${PRODUCT_LIMITS.unit} characters were left out.`);
};

const quantityStep: CellReader = (cell, context) => {
  const step = storable(numberIn(PIECES, cell, context), context);
  return Number(step) > 0 ? step : undefined;
};

const OPTIONAL_NUMBER = { isNumber: true, allowsDash: true };
/** For a column that only says how to read the others. */
const STEERING: CellRule = { read: () => undefined };

export const PRODUCT_CELLS: Record<ProductField, CellRule> = {
  sku: { read: code(PRODUCT_LIMITS.sku, true), isCode: true },
  name: { read: text(PRODUCT_LIMITS.name, true) },
  description: optionalText(PRODUCT_LIMITS.description),
  category: optionalText(PRODUCT_LIMITS.category),
  barcode: { read: barcode, whenEmpty: null, allowsEmptyText: true, isCode: true },
  price: { read: money(true), isNumber: true },
  salePrice: { read: money(true), whenEmpty: null, ...OPTIONAL_NUMBER },
  cost: { read: money(false), whenEmpty: null, ...OPTIONAL_NUMBER },
  taxRate: { read: taxRate, isNumber: true },
  weightGrams: { read: weightGrams, whenEmpty: null, ...OPTIONAL_NUMBER },
  group: optionalText(PRODUCT_LIMITS.group),
  options: { read: options, whenEmpty: '{}' },
  reorderLevel: { read: (cell, context) => storable(numberIn(PIECES, cell, context), context), ...OPTIONAL_NUMBER },
  trackInventory: { read: flag },
  isActive: { read: flag },
  images: { read: images, whenEmpty: '[]' },
  quantityInStock: { read: quantity, ...OPTIONAL_NUMBER },
  supplierId: { read: wholeNumber(Number.MAX_SAFE_INTEGER), whenEmpty: null },
  supplier: { read: supplier, allowsDash: true },
  location: STEERING,
  saleStarts: STEERING,
  saleEnds: STEERING,
  tracking: { read: tracking },
  allowBackorder: { read: flag },
  unit: { read: unit, whenEmpty: null },
  quantityStep: { read: quantityStep, whenEmpty: null, ...OPTIONAL_NUMBER },
  lot: { read: code(MAX_LOT_CODE, true), isCode: true, allowsDash: true },
  serialNumber: { read: code(MAX_LOT_CODE, true), isCode: true, allowsDash: true },
  expiresOn: STEERING,
};
