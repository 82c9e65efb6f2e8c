import { listOf, simplify, wordsOf } from '../../parser/vocabulary.js';
import type { ProductRowReader } from '../product-row.js';
import type { StepFactory } from '../systems/system.js';

const MAX_NUMBERED = 50;
const OPTION = /option|attribut|atribut|variation|variant|eigenschap|propiedad|propriedade|atrybut/;
const VALUE = /value|wert|valeur|valor|waarde|wartosc|choices|optiondescription/;
const NAME = /name|nom|naam|nazwa/;
const NUMBER_WORDS = listOf('one two three four five six');
const VARIATION = 'variationname variantname variation varianttitle variant variante variationsname';
/** What systems write for the one variant of a product that has no others. */
const NO_VARIATION = new Set(listOf('defaulttitle regular default standard normal'));
const NAMED_BY_HEADER = ['size große grosse groesse taille talla taglia', 'colour color farbe couleur colore'];

function numberIn(header: string): number | undefined {
  const digits = /\d+/.exec(header)?.[0];
  const number = digits ? Number(digits) : NUMBER_WORDS.findIndex((word) => wordsOf(header).includes(word)) + 1;
  return number >= 1 && number <= MAX_NUMBERED ? number : undefined;
}

/** Pairs such as `Option 1 name` and `Option 1 value`, in the order of their numbers. */
function findPairs({ layout }: ProductRowReader): { name: number; value: number }[] {
  const numbered = layout
    .findUnused((name) => OPTION.test(name))
    .map((index) => ({ index, name: layout.simplified[index]!, number: numberIn(layout.header[index]!) ?? 0 }));
  const find = (number: number, test: (name: string) => boolean): number =>
    numbered.find((each) => each.number === number && test(each.name))?.index ?? -1;
  return [...new Set(numbered.map(({ number }) => number))]
    .sort((a, b) => a - b)
    .map((number) => ({
      number,
      name: find(number, (name) => NAME.test(name) && !VALUE.test(name)),
      value: find(number, (name) => VALUE.test(name)),
    }))
    .filter(({ number, name, value }) => value >= 0 && (number > 0 || name >= 0))
    .map(({ name, value }) => ({ name: layout.use(name), value: layout.use(value) }));
}

/** Numbered option columns, or else a variation's name. */
export const readOptions: StepFactory = (reader, system) => {
  const { layout } = reader;
  if (layout.has('options') || layout.isMappedByHand('options')) return undefined;
  const pairs = findPairs(reader);
  const variation =
    layout.isUsed(layout.indexOf(VARIATION)) && layout.indexOf(VARIATION) >= 0 ? -1 : layout.useNamed(VARIATION);
  if (pairs.length === 0 && variation < 0) return undefined;
  layout.sources.set('options', pairs[0]?.value ?? variation);
  const textAt = (index: number): string =>
    system.escapesCommas ? reader.text(index).replaceAll('\\,', ',') : reader.text(index);

  return (row) => {
    row.values.options = '{}';
    row.options = pairs.map(({ name, value }) => ({
      name: textAt(name),
      value: textAt(value) === 'Default Title' ? '' : textAt(value),
    }));
    const name = textAt(variation);
    if (name && !NO_VARIATION.has(simplify(name)) && row.options.every(({ value }) => !value)) {
      row.options = [{ name: 'Variation', value: name }];
      // Rows that repeat one name would otherwise become products that look alike.
      const named = wordsOf(row.values.name ?? '');
      if (!system.hasWholeNames && !wordsOf(name).every((word) => named.includes(word))) row.hasWholeName ??= false;
    }
  };
};

/** Columns headed Size and Colour. They leave the name as it is, since such sheets mostly have it whole. */
export const readSizeAndColour: StepFactory = (reader) => {
  const { layout } = reader;
  if (layout.has('options') || layout.isMappedByHand('options') || layout.sources.has('options')) return undefined;
  const columns = NAMED_BY_HEADER.map((names) => layout.useNamed(names)).filter((index) => index >= 0);
  if (columns.length === 0) return undefined;
  layout.sources.set('options', columns[0]!);
  let nameAbove: string | undefined;

  return ({ values }) => {
    const options = columns.map((index) => [layout.header[index], reader.text(index)]).filter(([, value]) => value);
    if (options.length > 0) values.options = reader.convert('options', Object.fromEntries(options), columns[0]);
    if (!values.name && options.length > 0) values.spareName = nameAbove;
    nameAbove = values.name ?? nameAbove;
  };
};
