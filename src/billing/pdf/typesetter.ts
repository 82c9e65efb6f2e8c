import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';

/** What is used of a font as fontkit, which pdfkit is built on, opens it. */
interface Face {
  postscriptName: string;
  hasGlyphForCodePoint(codePoint: number): boolean;
}

export interface Style {
  size?: number;
  isBold?: boolean;
  isGrey?: boolean;
}

export const GREY = '#666666';
const SIZE = 9;

const require = createRequire(import.meta.url);
const fontkit = require('fontkit') as { create(bytes: Buffer): Face | { fonts: Face[] } };
// PDF's built-in fonts have only Western letters. DejaVu has Greek and Cyrillic too.
const readFont = (name: string): Promise<Buffer> => readFile(require.resolve(`dejavu-fonts-ttf/ttf/${name}.ttf`));
const [REGULAR, BOLD] = await Promise.all([readFont('DejaVuSans'), readFont('DejaVuSans-Bold')]);
const OWN_FACES = { regular: fontkit.create(REGULAR) as Face, bold: fontkit.create(BOLD) as Face };
/** Stands for a letter that no font has. pdfkit would give the empty box a wrong width. */
const UNKNOWN_LETTER = '\uFFFD';

const has = (face: Face | undefined, letter: string): boolean =>
  face?.hasGlyphForCodePoint(letter.codePointAt(0)!) ?? false;

const words = new Intl.Segmenter('en', { granularity: 'word' });
const letters = new Intl.Segmenter('en', { granularity: 'grapheme' });
const split = (text: string, by: Intl.Segmenter): string[] => Array.from(by.segment(text), ({ segment }) => segment);

/** Sets single lines of text in our font, and in the operator's where ours lacks a letter. */
export class Typesetter {
  private readonly extraFace?: Face;

  constructor(
    private readonly pdf: PDFKit.PDFDocument,
    extraFont?: Buffer,
  ) {
    pdf.registerFont('regular', REGULAR).registerFont('bold', BOLD);
    if (!extraFont) return;
    const opened = fontkit.create(extraFont);
    this.extraFace = 'fonts' in opened ? opened.fonts[0] : opened;
    pdf.registerFont('extra', extraFont, 'fonts' in opened ? this.extraFace?.postscriptName : undefined);
  }

  widthOf(text: string, style: Style = {}): number {
    return this.runsOf(text, style).reduce((width, [font, run]) => width + this.use(font, style).widthOfString(run), 0);
  }

  /** Breaks text into lines, between words where it can. Control characters become spaces. */
  wrap(text: string, width: number, style: Style = {}): string[] {
    const clean = text.replace(/[\p{Cc}\s]+/gu, ' ').trim();
    if (this.widthOf(clean, style) <= width) return [clean];
    const lines = [''];
    let used = 0;
    const pieces = clean.split(/(?<= )/).flatMap((chunk) => this.fitting(chunk, width, style, [words, letters]));
    for (const piece of pieces) {
      if (used > 0 && used + this.widthOf(piece.trimEnd(), style) > width) {
        lines.push('');
        used = 0;
      }
      lines[lines.length - 1] += piece;
      used += this.widthOf(piece, style);
    }
    return lines.map((line) => line.trim());
  }

  /** `y` is the top of the line. */
  write(text: string, x: number, y: number, style: Style = {}): void {
    this.pdf.fillColor(style.isGrey ? GREY : 'black');
    for (const [font, run] of this.runsOf(text, style)) {
      this.use(font, style).text(run, x, y + (style.size ?? SIZE), { lineBreak: false, baseline: 'alphabetic' });
      x += this.pdf.widthOfString(run);
    }
  }

  /** A figure that is too wide gets smaller rather than breaking or running into its neighbour. */
  writeRightAligned(text: string, right: number, y: number, width: number, style: Style = {}): void {
    const natural = this.widthOf(text, style);
    const scale = Math.min(1, width / natural);
    this.write(text, right - natural * scale, y, { ...style, size: (style.size ?? SIZE) * scale });
  }

  /** pdfkit keeps the glyphs of every word that it has set, at 4 KB a word, and has no public way to limit that. */
  forgetWords(): void {
    for (const font of this.extraFace ? ['regular', 'extra'] : ['regular']) {
      (this.pdf.font(font) as unknown as { _font: { layoutCache: unknown } })._font.layoutCache = Object.create(null);
    }
  }

  private fitting(text: string, width: number, style: Style, [by, ...finer]: Intl.Segmenter[]): string[] {
    if (!by || this.widthOf(text.trimEnd(), style) <= width) return [text];
    return split(text, by).flatMap((part) => this.fitting(part, width, style, finer));
  }

  private use(font: string, { size = SIZE }: Style): PDFKit.PDFDocument {
    return this.pdf.font(font).fontSize(size);
  }

  private runsOf(text: string, { isBold }: Style): [font: string, text: string][] {
    const own = isBold ? 'bold' : 'regular';
    if ([...text].every((letter) => has(OWN_FACES[own], letter))) return text ? [[own, text]] : [];
    const runs: [string, string][] = [];
    for (const wanted of split(text, letters)) {
      const isOwn = has(OWN_FACES[own], wanted);
      const font = !isOwn && has(this.extraFace, wanted) ? 'extra' : own;
      const letter = isOwn || font === 'extra' ? wanted : UNKNOWN_LETTER;
      const last = runs.at(-1);
      if (last?.[0] === font) last[1] += letter;
      else runs.push([font, letter]);
    }
    return runs;
  }
}
