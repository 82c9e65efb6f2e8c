import { Decimal } from '../../../platform/numbers/decimal.js';
import { DAY_MS } from '../../../platform/validation/time.js';
import { shownText, yesOrNo } from '../../parser/cells.js';
import { timesIn } from '../../parser/dates.js';
import { isBlank, quote } from '../../parser/types.js';
import { wordsOf } from '../../parser/vocabulary.js';
import type { ProductRow, ProductRowReader } from '../product-row.js';
import type { StepFactory } from '../systems/system.js';

const SALE =
  /sale|special|discount|promo|offer|angebot|aktion|sonder|rabatt|solde|rebaj|oferta|saldo|scont|actie|aanbied/;
const START =
  /^(?:from|start\w*|begin\w*|ab|von|debut\w*|commence|desde|inicio|empieza|comienza|inizio|inizia|dal|vanaf)$/;
const END = /^(?:to|ends?|until|till|expir\w*|ende|endet|bis|fin|termin[ae]|hasta|finaliza|fine|al|eind\w*|tot|fim)$/;
const ON_SALE = 'onsale isonsale saleactive promoactive imangebot enpromo enpromotion enoferta inofferta';
const NO_SALE_FLAG = /forsale|sales|wholesale|tax|discountable|allow/;
/** Google's feeds have both dates in one cell, with a slash between them. */
const PERIOD = 'salepriceeffectivedate';
const COMPARE_AT = 'variantcompareatprice compareatprice strikethroughprice';
const NO_DATE = /^(?:0000-00-00.*|NULL|0)$/;
const CENTS = 2;

/** What the buyer pays after the discount in a column, or undefined if the row has none. */
export function discountOf(
  reader: ProductRowReader,
  index: number,
  kind: 'amount' | 'percent',
): ProductRow['discount'] {
  const text = reader.text(index).replace(/\s*%$/, '');
  const size = text && reader.convert('price', text, index);
  if (!size || size === '0') return undefined;
  return (price) => {
    const off =
      kind === 'amount' ? Decimal.of(size) : Decimal.of(price).times(Decimal.of(size)).dividedBy(Decimal.of(100));
    const paid = Decimal.of(price).minus(off).round(CENTS);
    return paid.isPositive() ? paid.toString() : null;
  };
}

function findFlag({ layout }: ProductRowReader): number {
  const holdsAnswers = (index: number): boolean => {
    const texts = layout.sample.map((cells) => shownText(cells[index]).trim()).filter(Boolean);
    return texts.every((text) => yesOrNo(text) !== undefined) && texts.some((text) => !/\d/.test(text));
  };
  const byValues = layout.findUnused(
    (name, _header, index) => SALE.test(name) && !NO_SALE_FLAG.test(name) && holdsAnswers(index),
  );
  return [layout.indexOf(ON_SALE), ...byValues].find((index) => index >= 0) ?? -1;
}

function findDateColumn(reader: ProductRowReader, field: 'saleStarts' | 'saleEnds', word: RegExp): number | undefined {
  const { layout } = reader;
  const [index] = layout.findUnused(
    (name, header) =>
      (SALE.test(name) || (layout.has('salePrice') && /^(?:valid|gultig)/.test(name))) &&
      wordsOf(header).some((each) => word.test(each)),
  );
  if (index !== undefined) layout.assign(field, index);
  const period = layout.useNamed(PERIOD);
  if (period >= 0) layout.sources.set(field, period);
  return layout.fields.get(field) ?? layout.sources.get(field);
}

/** Whether today is on the sale's side of its first or last day. A date that cannot tell ends the sale, with a warning. */
function isWithin(
  reader: ProductRowReader,
  index: number | undefined,
  isStart: boolean,
  zoneOffsetMs: number,
): boolean {
  const [, first, last] = /^(\d{4}-[^/]+)\/(\d{4}-.+)$/.exec(reader.text(index)) ?? [];
  const cell = (isStart ? first : last) ?? reader.row.cells[index ?? -1];
  if (isBlank(cell) || NO_DATE.test(reader.text(index))) return true;
  const now = Date.now();
  // A day without a time is the store's, and a last day lasts until its end.
  const momentOf = (time: number): number => (time % DAY_MS ? time : time - zoneOffsetMs + (isStart ? 0 : DAY_MS));
  const answers = new Set(timesIn(cell).map((time) => (isStart ? momentOf(time) <= now : now < momentOf(time))));
  if (answers.size === 1) return answers.has(true);
  const why = answers.size === 0 ? 'is no date' : 'could have the day or the month first';
  reader.warnAt(index, `${quote(reader.text(index))} ${why}, so the sale price was left out. Write it as 2027-01-31.`);
  return false;
}

/** A sale price counts only with its flag and between its dates. */
export const readSale: StepFactory = (reader, system, { zoneOffsetMs = 0 }) => {
  const { layout } = reader;
  const compareAt = layout.isMappedByHand('salePrice') ? -1 : layout.useNamed(COMPARE_AT);
  if (compareAt >= 0) layout.sources.set('salePrice', compareAt);
  if (!layout.has('salePrice') && compareAt < 0 && !system.refine) return undefined;
  const own = layout.fields.get('salePrice');
  const flag = own === undefined ? -1 : layout.use(findFlag(reader));
  const [starts, ends] = [findDateColumn(reader, 'saleStarts', START), findDateColumn(reader, 'saleEnds', END)];
  // A program that sends the API's own key means what it says.
  const isLiteral = reader.file.isJson && layout.headerOf('salePrice') === 'salePrice';

  return (row) => {
    const { values } = row;
    if (compareAt >= 0 && values.price) {
      // Here the price is what the buyer pays, and the other column the usual one.
      const usual = reader.read('salePrice', compareAt);
      const isOnSale = usual && Decimal.of(usual).exceeds(Decimal.of(values.price));
      Object.assign(
        values,
        isOnSale
          ? { price: usual, salePrice: values.price }
          : { salePrice: own === undefined ? null : values.salePrice },
      );
    }
    if (!values.salePrice && !row.discount) return;
    const isOff = yesOrNo(reader.text(flag)) === false;
    if (values.salePrice === '0' && own !== undefined && !isOff) {
      const meaning = isLiteral ? 'makes a product free' : 'was taken to mean that there is no sale';
      reader.warnOnce(`A sale price of 0 ${meaning}.`, own);
      if (!isLiteral) values.salePrice = null;
    }
    const hasSale = values.salePrice ?? (values.price && row.discount?.(values.price));
    if (
      hasSale &&
      (isOff || !isWithin(reader, starts, true, zoneOffsetMs) || !isWithin(reader, ends, false, zoneOffsetMs))
    ) {
      [values.salePrice, row.discount] = [null, undefined];
    }
    if (values.salePrice && values.price && Decimal.of(values.salePrice).exceeds(Decimal.of(values.price))) {
      reader.warnOnce(
        'Some sale prices are above the price, and orders use them. If that is wrong, set map.salePrice=',
        own,
      );
    }
  };
};
