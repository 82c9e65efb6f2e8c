import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { PDFiumLibrary } from '@hyzyla/pdfium';
import { extractText } from 'unpdf';
import { prepareZXingModule, readBarcodes } from 'zxing-wasm/reader';

/** The text of each page. */
export const textOf = async (bytes) =>
  (await extractText(new Uint8Array(bytes))).text.map((page) => page.replace(/\s+/g, ' '));

const wasmBinary = readFileSync(createRequire(import.meta.url).resolve('zxing-wasm/reader/zxing_reader.wasm'));

/** The barcodes of the first page, as PDFium prints it at 288 dpi and ZXing reads it. Neither had a part in making them. */
export async function barcodesIn(bytes) {
  // Without this it would fetch its code from the internet.
  prepareZXingModule({ overrides: { wasmBinary } });
  const document = await (await PDFiumLibrary.init()).loadDocument(bytes);
  const { data, width, height } = await document.getPage(0).render({ scale: 4, render: 'bitmap' });
  return readBarcodes({ data: new Uint8ClampedArray(data), width, height }, { tryHarder: true });
}
