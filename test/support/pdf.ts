import { extractText } from 'unpdf';

/** The text of each page. */
export const textOf = async (bytes) =>
  (await extractText(new Uint8Array(bytes))).text.map((page) => page.replace(/\s+/g, ' '));
