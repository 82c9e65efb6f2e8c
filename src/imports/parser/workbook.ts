import { StringDecoder } from 'node:string_decoder';
import sax from 'sax';
import yauzl from 'yauzl';
import { FileFault, MAX_ROW_CHARACTERS } from './types.js';

const MB = 1024 * 1024;
const MAX_UNPACKED_MB = 512;
/** Of the parts that are kept in memory, such as the table of strings. */
const MAX_PART_MB = 128;
const MAX_PARTS = 10_000;
const MAX_XML_DEPTH = 64;
const MAX_MATCH_LENGTH = 200;
const OTHER_ARCHIVES: [part: string, what: string][] = [
  ['content.xml', 'an OpenDocument spreadsheet (.ods)'],
  ['xl/workbook.bin', 'a binary Excel workbook (.xlsb)'],
  ['index/document.iwa', 'a Numbers document (.numbers)'],
];

export type Attributes = Record<string, string | undefined>;

export interface XmlHandler {
  open?: (name: string, attributes: Attributes) => void;
  /** `text` is what stood directly before the closing tag. */
  close?: (name: string, text: string) => void;
}

const tooLarge = (what: string, limitMb: number): FileFault =>
  new FileFault('workbook_too_large', `${what} unpacks to more than ${limitMb} MB. Save the sheet as CSV.`);

/** The XML parts of an XLSX file, read as streams. */
export class Workbook {
  private constructor(
    private readonly zip: yauzl.ZipFile,
    private readonly parts: Map<string, yauzl.Entry>,
  ) {}

  /** The sizes checked here are the declared ones. The zip reader fails a part that turns out larger. */
  static async open(file: string): Promise<Workbook> {
    const zip = await yauzl.openPromise(file, { autoClose: false });
    if (zip.entryCount > MAX_PARTS)
      throw new FileFault('workbook_too_large', `The workbook has over ${MAX_PARTS} parts.`);
    const parts = new Map<string, yauzl.Entry>();
    let unpacked = 0;
    for await (const entry of zip.eachEntry()) {
      parts.set(entry.fileName.toLowerCase(), entry);
      if ((unpacked += entry.uncompressedSize) > MAX_UNPACKED_MB * MB) throw tooLarge('The workbook', MAX_UNPACKED_MB);
    }
    if (!parts.has('xl/workbook.xml')) {
      const what = OTHER_ARCHIVES.find(([part]) => parts.has(part))?.[1] ?? 'a zip archive but no XLSX workbook';
      throw new FileFault('unknown_format', `The file is ${what}. Save it as XLSX or CSV.`);
    }
    return new Workbook(zip, parts);
  }

  /** Reads a part to its end. A missing one is empty. */
  async read(name: string, handler: XmlHandler): Promise<void> {
    if ((this.parts.get(name.toLowerCase())?.uncompressedSize ?? 0) > MAX_PART_MB * MB)
      throw tooLarge(name, MAX_PART_MB);
    const steps = this.stream(name, handler);
    while (!(await steps.next()).done);
  }

  /** Finds short pieces of a part's text, many times faster than parsing it would. */
  async *search(name: string, pattern: RegExp): AsyncGenerator<RegExpExecArray> {
    const entry = this.parts.get(name.toLowerCase());
    if (!entry) return;
    let rest = '';
    for await (const chunk of (await this.zip.openReadStreamPromise(entry)) as AsyncIterable<Buffer>) {
      const text = rest + chunk.toString('latin1');
      let end = 0;
      for (const match of text.matchAll(pattern)) {
        end = match.index + match[0].length;
        yield match;
      }
      rest = text.slice(Math.max(end, text.length - MAX_MATCH_LENGTH));
    }
  }

  /** Pauses after each chunk, for the caller to take what the handler has gathered. */
  async *stream(name: string, handler: XmlHandler): AsyncGenerator<void> {
    const entry = this.parts.get(name.toLowerCase());
    if (!entry) return;
    const parser = createParser(handler);
    const decoder = new StringDecoder();
    for await (const chunk of (await this.zip.openReadStreamPromise(entry)) as AsyncIterable<Buffer>) {
      parser.write(decoder.write(chunk));
      yield;
    }
    parser.close();
  }
}

function createParser({ open, close }: XmlHandler): sax.SAXParser {
  const parser = sax.parser(true);
  const localName = (name: string): string => name.slice(name.indexOf(':') + 1);
  let text = '';
  let depth = 0;
  parser.onopentag = ({ name, attributes }) => {
    if (++depth > MAX_XML_DEPTH) throw new SyntaxError('its XML is nested too deeply');
    text = '';
    open?.(localName(name), attributes as Attributes);
  };
  parser.ontext = parser.oncdata = (more) => {
    if ((text += more).length <= MAX_ROW_CHARACTERS) return;
    throw new FileFault('row_too_large', `A cell has more than ${MAX_ROW_CHARACTERS} characters.`);
  };
  parser.onclosetag = (name) => {
    depth--;
    close?.(localName(name), text);
    text = '';
  };
  parser.onerror = (error) => {
    throw error;
  };
  return parser;
}
