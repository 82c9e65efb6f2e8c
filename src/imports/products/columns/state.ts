import { shownText, yesOrNo } from '../../parser/cells.js';
import { roughNumber } from '../../parser/numbers.js';
import { type Cell, quote } from '../../parser/types.js';
import { listOf, simplify } from '../../parser/vocabulary.js';
import type { ProductField } from '../product-fields.js';
import type { StepFactory } from '../systems/system.js';

const STATES = `status productstatus itemstatus statut estado stato visible isvisible productvisible visibility sichtbar
  visibile published ispublished veroffentlicht publie publicado pubblicato sellable canbesold forsale mostrarentienda
  productisavailable isavailable`;
/** Columns in which a yes means that the product is not sold. A discontinued one is still sold off. */
const OPPOSITES = listOf('archived isarchived inactive isinactive disabled hidden draft deleted isdeleted archiviert');
const ACTIVE = new Set(listOf('publish published visible public live online activa attiva'));
const INACTIVE = new Set(
  listOf(`draft archived hidden invisible private unpublished offline deleted trash pending notactive entwurf archiviert
    brouillon archive borrador archivado inactiva bozza archiviato`),
);
const NO_TAX = new Set(listOf('none shipping exempt nontaxable taxexempt'));
const TAX_IN_HEADER = /^(?:tax|vat)(?![a-z]).*?(\d+(?:[.,]\d+)?) ?%\)?$/i;

/** Whether a column says yes or no in words. With numbers, `VAT (20%)` would hold amounts. */
function holdsAnswers(sample: Cell[][], index: number): boolean {
  const texts = sample.map((row) => shownText(row[index]).trim()).filter(Boolean);
  return texts.length > 0 && texts.every((text) => !/\d/.test(text) && yesOrNo(text) !== undefined);
}

/** Status and visibility. A product is active unless one of its columns says that it is not. */
export const readState: StepFactory = (reader, { states = STATES, inactiveCodes = [] }) => {
  const { layout } = reader;
  if (layout.isMappedByHand('isActive')) return undefined;
  const columns = [...listOf(states), ...OPPOSITES]
    .map((name) => ({ index: layout.indexOf(name), isOpposite: OPPOSITES.includes(name) }))
    .filter(({ index }) => index >= 0 && !layout.isUsed(index));
  if (columns.length === 0) return undefined;
  for (const { index } of columns) layout.use(index);
  layout.sources.set('isActive', columns[0]!.index);

  return ({ values }) => {
    for (const { index, isOpposite } of columns) {
      const written = reader.text(index).replace(/^'|[.,]0+$/g, '');
      // Without its sign, a draft's (1) or −1 would be a yes.
      const text = `${roughNumber(written) ?? written}`;
      if (!text) continue;
      const word = simplify(text);
      const isYes = ACTIVE.has(word) || (INACTIVE.has(word) || inactiveCodes.includes(text) ? false : yesOrNo(text));
      if (isYes === undefined) {
        const column = quote(layout.header[index]);
        reader.warnOnce(`Some values of ${column} do not say whether a product is active, and were ignored.`, index);
      } else if (values.isActive !== 'f') values.isActive = isYes === isOpposite ? 'f' : 't';
    }
  };
};

/** A flag such as `use_config_manage_stock` says that the column of that name holds a leftover. */
export const readDefaultFlags: StepFactory = (reader) => {
  const { layout } = reader;
  const flags = [...layout.fields].flatMap(([field, index]): [ProductField, number][] => {
    const name = layout.simplified[index]!;
    const flag = layout.useNamed(`useconfig${name} usedefault${name}`);
    return flag >= 0 ? [[field, flag]] : [];
  });
  if (flags.length === 0) return undefined;
  return ({ values }) => {
    for (const [field, flag] of flags) {
      if (yesOrNo(reader.text(flag))) Object.assign(values, { [field]: field === 'trackInventory' ? 't' : undefined });
    }
  };
};

/** A column for each tax, as in `Tax - VAT (20%)`, and the flags that say whether a rate applies. */
export const readTax: StepFactory = (reader) => {
  const { layout } = reader;
  const mayHaveOwnColumns = !layout.isMappedByHand('taxRate');
  const taxes = mayHaveOwnColumns
    ? layout.header.flatMap((written, index) => {
        const header = written.normalize('NFKC');
        const percent = TAX_IN_HEADER.exec(header)?.[1]?.replace(',', '.');
        const isFlag = (): boolean => /^(?:tax|vat) ?-/i.test(header) || holdsAnswers(layout.sample, index);
        return percent && isFlag() ? { index: layout.use(index), percent: Number(percent) } : [];
      })
    : [];
  if (taxes.length > 0) {
    layout.assign('taxRate', -1);
    layout.sources.set('taxRate', taxes[0]!.index);
  }
  const included = layout.useNamed('salespriceincludestax priceincludestax taxincluded taxinclusive');
  const hasRate = taxes.length > 0 || layout.has('taxRate');
  const taxable = hasRate ? layout.useNamed('taxable istaxable taxstatus chargetax varianttaxable') : -1;
  if (taxes.length === 0 && included < 0 && taxable < 0) return undefined;

  return ({ values }) => {
    const answered = taxes.filter(({ index }) => reader.text(index));
    if (answered.length > 0) {
      const percent = answered.reduce((sum, tax) => sum + (yesOrNo(reader.text(tax.index)) ? tax.percent : 0), 0);
      values.taxRate = reader.convert('taxRate', `${percent.toFixed(2)}%`, answered[0]!.index);
    }
    if (yesOrNo(reader.text(taxable)) === false || NO_TAX.has(simplify(reader.text(taxable)))) values.taxRate = '0';
    if (yesOrNo(reader.text(included))) {
      reader.warnOnce("Some prices include tax, but orders add a product's taxRate on top of its price.", included);
    }
  };
};
