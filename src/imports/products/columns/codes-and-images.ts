import { quote } from '../../parser/types.js';
import type { StepFactory } from '../systems/system.js';

const IMAGE_COLUMN =
  /^(?:product|hosted|internal|main|base|additional)?(?:image|bild|imagen|immagine|photo|picture)s?(?:src|urls?|file|link)?(?:\d+|export|import)?(?:url)?$/;
const VARIANT_IMAGE = 'variantimage variantimageurl';
const WEB_ADDRESS = /^https?:\/\//i;
const SKU_LIST = /^[^,;|]+(?:\s*[,;|]\s*[^,;|]+)+$/;
const DECIMAL_CODE = /^[^,]*\d,\d{1,2}(?!\d)[^,]*$/;

/** Images in further columns, such as `IMAGE1` to `IMAGE10`. A path on the other system's disk is of no use here. */
export const readImages: StepFactory = (reader) => {
  const { layout } = reader;
  if (layout.isMappedByHand('images') || layout.sources.has('images')) return undefined;
  const columns = layout.findUnused((name) => IMAGE_COLUMN.test(name)).map((index) => layout.use(index));
  const numberAt = (index: number): number => Number(/\d+/.exec(layout.simplified[index]!)?.[0] ?? 0);
  columns.sort((a, b) => numberAt(a) - numberAt(b));
  const own = layout.useNamed(VARIANT_IMAGE);
  if (columns.length === 0) return undefined;
  layout.sources.set('images', columns[0]!);
  const addressesAt = (index: number): string[] => {
    const text = reader.text(index);
    if (WEB_ADDRESS.test(text)) return JSON.parse(reader.convert('images', text, index) ?? '[]') as string[];
    if (text) reader.warnOnce('Images that are no web addresses were left out.', index);
    return [];
  };

  return (row) => {
    row.images = columns.flatMap(addressesAt);
    row.ownImage = addressesAt(own)[0];
  };
};

/** A product has its UPC or its EAN, and some files have a column for each. */
export const readOtherBarcodes: StepFactory = (reader) => {
  const { layout } = reader;
  const others = layout.candidates.filter(({ field, index }) => field === 'barcode' && !layout.isUsed(index));
  if (others.length === 0 || !layout.has('barcode')) return undefined;
  for (const { index } of others) layout.use(index);
  return (row) => {
    if (!row.values.barcode)
      row.otherBarcode = others.map(({ index }) => reader.read('barcode', index)).find(Boolean) ?? undefined;
  };
};

/** One row for several variants cannot say how its stock is divided among them. */
export const checkSkuLists: StepFactory = (reader) => {
  const index = reader.layout.fields.get('sku');
  if (index === undefined || reader.file.isJson) return undefined;
  return ({ values: { sku } }) => {
    if (!sku || !SKU_LIST.test(sku) || DECIMAL_CODE.test(sku)) return;
    reader.warnAt(index, `${quote(sku)} looks like a list of SKUs, but became one product. Give each SKU its own row.`);
  };
};
