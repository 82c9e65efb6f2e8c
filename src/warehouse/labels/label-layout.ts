import { buffer } from 'node:stream/consumers';
import { setImmediate as letOthersRun } from 'node:timers/promises';
import bwip from 'bwip-js';
import PdfDocument from 'pdfkit';
import { type Style, Typesetter } from '../../billing/pdf/typesetter.js';
import type { LabelQuery } from './label.dto.js';
import type { Barcode, Label } from './label.js';

interface Box {
  left: number;
  top: number;
  width: number;
  height: number;
}

/** Dark rectangles, in units of the narrowest bar or of one square. */
interface Pattern {
  width: number;
  marks: Box[];
}

type Text = [text: string, style: Style, maxLines: number];

const MM = 72 / 25.4;
const A4 = { size: [210 * MM, 297 * MM], columns: 3, rows: 8, width: 70 * MM, height: 37 * MM };
const PADDING = 3 * MM;
/** Two dots of a 203 dpi label printer, and GS1's least. */
const NARROWEST_BAR = 0.25 * MM;
const WIDEST_BAR = 0.5 * MM;
const SMALLEST_SIZE = 5;
/** The blank on both sides of the bars together, in bars. */
const QUIET_ZONES = 22;
const [TITLE, DETAIL, CAPTION]: [Style, Style, Style] = [{ isBold: true, size: 9 }, { size: 8 }, { size: 6 }];

/** `dontlint` lets our own identifier stand beside a date and a lot, for which GS1 wants a GTIN. */
function encode({ bcid, text }: Barcode): Pattern {
  const [symbol] = bwip.raw(bcid, text, bcid.startsWith('gs1') ? 'dontlint' : '');
  if (symbol && 'pixs' in symbol) {
    const { pixs, pixx } = symbol;
    const marks = pixs.flatMap((isDark, at) =>
      isDark ? { left: at % pixx, top: Math.floor(at / pixx), width: 1, height: 1 } : [],
    );
    return { width: pixx, marks };
  }
  let left = 0;
  const marks = symbol!.sbs.flatMap((width, at) => {
    left += width;
    return at % 2 === 0 ? { left: left - width, top: 0, width, height: 1 } : [];
  });
  return { width: left, marks };
}

class LabelLayout {
  private readonly type: Typesetter;
  private readonly pattern: Pattern;
  /** Of the narrowest bar. Missing if bars do not fit. */
  private readonly barWidth?: number;

  constructor(
    private readonly pdf: PDFKit.PDFDocument,
    private readonly label: Label,
    private readonly size: { width: number; height: number },
    extraFont?: Buffer,
  ) {
    this.type = new Typesetter(pdf, extraFont);
    const bars = label.bars && encode(label.bars);
    const barWidth = bars ? size.width / (bars.width + QUIET_ZONES) : 0;
    this.pattern = bars && barWidth >= NARROWEST_BAR ? bars : encode(label.square);
    if (this.pattern === bars) this.barWidth = Math.min(barWidth, WIDEST_BAR);
  }

  draw(left: number, top: number): void {
    const { width, height } = this.size;
    const box = { left: left + PADDING, top: top + PADDING, width: width - 2 * PADDING, height: height - 2 * PADDING };
    if (this.barWidth) this.drawWithBars(box, this.barWidth);
    else this.drawWithSquare(box);
  }

  private drawWithBars(box: Box, barWidth: number): void {
    const { title, details, caption } = this.label;
    const joined = details.join(' · ');
    const lines = this.type.wrap(joined, box.width - 8, DETAIL).length > 1 ? details : [joined];
    const top =
      this.write([[title, TITLE, 1], ...lines.map((line): Text => [line, this.toFit(line, box), 1])], box) + 2;
    const captionTop = box.top + box.height - 7;
    const centred = (width: number): number => box.left + (box.width - width) / 2;
    this.fill(centred(this.pattern.width * barWidth), top, barWidth, Math.min(captionTop - top - 1, 25 * MM));
    const [line = ''] = this.type.wrap(caption, box.width, CAPTION);
    this.type.write(line, centred(this.type.widthOf(line, CAPTION)), Math.min(captionTop, top + 25 * MM + 1), CAPTION);
  }

  private drawWithSquare(box: Box): void {
    const { title, details, caption } = this.label;
    const side = Math.min(box.height, box.width * 0.42);
    this.fill(box.left, box.top + (box.height - side) / 2, side / this.pattern.width, side / this.pattern.width);
    const beside = { ...box, left: box.left + side + PADDING, width: box.width - side - PADDING };
    this.write(
      [
        [title, TITLE, box.height < 20 * MM ? 1 : 2],
        ...details.map((detail): Text => [detail, this.toFit(detail, beside), 2]),
        [caption, CAPTION, 3],
      ],
      beside,
    );
  }

  /** A lot or a date that is cut short is worse than one in small print. */
  private toFit(detail: string, box: Box): Style {
    const size = (DETAIL.size! * (box.width - 9)) / this.type.widthOf(detail, DETAIL);
    return { size: Math.max(SMALLEST_SIZE, Math.min(DETAIL.size!, size)) };
  }

  /** Each text gets up to its number of lines, as far as there is room. Returns where they end. */
  private write(texts: Text[], box: Box): number {
    let { top } = box;
    for (const [text, style, maxLines] of texts) {
      const lines = this.type.wrap(text, box.width - 8, style);
      for (const [index, line] of lines.slice(0, maxLines).entries()) {
        if (top + style.size! > box.top + box.height) return top;
        this.type.write(index === maxLines - 1 && lines.length > maxLines ? `${line}…` : line, box.left, top, style);
        top += style.size! * 1.25;
      }
    }
    return top;
  }

  private fill(left: number, top: number, unitWidth: number, unitHeight: number): void {
    for (const mark of this.pattern.marks) {
      this.pdf.rect(left + mark.left * unitWidth, top + mark.top * unitHeight, mark.width * unitWidth, unitHeight);
    }
    this.pdf.fill('black');
  }
}

export async function layOutLabels(label: Label, query: LabelQuery, extraFont?: Buffer): Promise<Buffer> {
  const { layout, copies = 1, skip = 0, widthMm = 89, heightMm = 36 } = query;
  const [width, height] = [widthMm * MM, heightMm * MM];
  const sheet = layout === 'a4' ? A4 : { size: [width, height], columns: 1, rows: 1, width, height };
  const pdf = new PdfDocument({
    size: sheet.size,
    margin: 0,
    info: { Title: label.title, CreationDate: label.createdAt },
  });
  const labels = new LabelLayout(pdf, label, sheet, extraFont);

  const perPage = sheet.columns * sheet.rows;
  const topMargin = (sheet.size[1]! - sheet.rows * sheet.height) / 2;
  for (let copy = 0; copy < copies; copy++) {
    const place = (skip + copy) % perPage;
    if (place === 0 && copy > 0) pdf.addPage();
    labels.draw((place % sheet.columns) * sheet.width, topMargin + Math.floor(place / sheet.columns) * sheet.height);
    await letOthersRun();
  }
  pdf.end();
  return buffer(pdf);
}
