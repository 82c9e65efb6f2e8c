import { buffer } from 'node:stream/consumers';
import { setImmediate as letOthersRun } from 'node:timers/promises';
import PdfDocument from 'pdfkit';
import { linesOf, type Party, type Printout, type Table } from './printout.js';
import { GREY, type Style, Typesetter } from './typesetter.js';

interface Box {
  left: number;
  width: number;
}

type Paragraph = [text: string, style?: Style];
type Line = [text: string, style: Style];

const [LEFT, RIGHT, TOP, BOTTOM] = [50, 545, 50, 780];
const [GAP, GUTTER, ROW_HEIGHT] = [20, 5, 14];
const PAGE: Box = { left: LEFT, width: RIGHT - LEFT };
const LEFT_HALF: Box = { left: LEFT, width: 235 };
const RIGHT_HALF: Box = { left: 315, width: RIGHT - 315 };
const LABEL_WIDTH = 65;
const BOLD: Style = { isBold: true };
const FAINT: Style = { isGrey: true };

const heightOf = (lines: Line[]): number => lines.reduce((height, [, { size = 9 }]) => height + size * 1.3, 0);

class Layout {
  readonly pdf: PDFKit.PDFDocument;
  private readonly type: Typesetter;
  private page = 0;
  private y = TOP;

  constructor(
    private readonly printout: Printout,
    extraFont?: Buffer,
  ) {
    const info = { Title: printout.title, CreationDate: printout.createdAt };
    this.pdf = new PdfDocument({ size: 'A4', margin: 0, bufferPages: true, info });
    this.type = new Typesetter(this.pdf, extraFont);
  }

  heading(): void {
    const { title, seller, facts, parties } = this.printout;
    const plain = (party: Party): Paragraph[] => linesOf(party).map((line) => [line]);
    const values = { left: RIGHT_HALF.left + LABEL_WIDTH, width: RIGHT_HALF.width - LABEL_WIDTH };
    this.sideBySide(
      () => this.flow([[seller.name ?? '', { isBold: true, size: 12 }], ...plain(seller)], LEFT_HALF),
      () => {
        this.flow([[title, { isBold: true, size: 16 }]], RIGHT_HALF);
        this.y += GUTTER;
        for (const [label, value] of facts) {
          if (!value) continue;
          this.type.write(label, RIGHT_HALF.left, this.y, FAINT);
          this.flow([[value]], values);
        }
      },
    );
    this.y += GAP;
    this.sideBySide(
      ...parties.map(([heading, party], index) => (): void => {
        const name: Paragraph[] = party.name ? [[party.name, BOLD]] : [];
        const lines = [...name, ...plain(party)];
        if (lines.length > 0) this.flow([[heading, FAINT], ...lines], index === 0 ? LEFT_HALF : RIGHT_HALF);
      }),
    );
    this.y += GAP;
  }

  /** Yields after each row, so that the caller can let other work run. */
  *table({ columns, rows }: Table, box = PAGE): Generator<void> {
    const rest = columns.reduce(
      (width, column) => width - (column.width === undefined ? 0 : column.width + GUTTER),
      box.width,
    );
    let left = box.left;
    const boxes = columns.map(({ width = rest }) => ({ left: (left += width + GUTTER) - width - GUTTER, width }));
    const row = (cells: Table['rows'][number], style: Style, onNewPage?: () => void): void => {
      const texts = cells.map((cell, index): Line[] => {
        const [main, below] = typeof cell === 'string' ? [cell] : cell;
        if (!columns[index]!.isText) return [[main, style]];
        return this.wrap([[main, style], ...(below ? [[below, FAINT] as Paragraph] : [])], boxes[index]!);
      });
      const height = Math.max(...texts.map(heightOf)) + GUTTER;
      if (this.turnsPageFor(height)) onNewPage?.();
      texts.forEach((lines, index) => {
        const { left, width } = boxes[index]!;
        if (!columns[index]!.isText)
          return this.type.writeRightAligned(lines[0]![0], left + width, this.y, width, style);
        lines.forEach(([text, own], at) => this.type.write(text, left, this.y + heightOf(lines.slice(0, at)), own));
      });
      this.y += height;
    };
    const titles = (): void => {
      this.turnsPageFor(4 * ROW_HEIGHT);
      row(
        columns.map(({ title }) => title),
        BOLD,
      );
      this.rule(box);
    };
    titles();
    for (const cells of rows) yield row(cells, {}, titles);
  }

  totals(): void {
    const { totals, taxTable } = this.printout;
    const taxRows = taxTable ? Math.min(taxTable.rows.length, 12) + 3 : 0;
    this.turnsPageFor(Math.max(totals.length + 1, taxRows) * (ROW_HEIGHT + 3));
    this.rule(PAGE);
    this.sideBySide(
      () => void (taxTable && Array.from(this.table(taxTable, LEFT_HALF))),
      () => {
        for (const { label, value, isBold } of totals) {
          this.type.write(label, RIGHT_HALF.left, this.y, { isBold });
          this.type.writeRightAligned(value, RIGHT, this.y, 125, { isBold });
          this.y += ROW_HEIGHT;
        }
      },
    );
  }

  notes(): void {
    for (const [heading, text] of this.printout.notes) {
      if (!text) continue;
      this.y += ROW_HEIGHT;
      this.turnsPageFor(3 * ROW_HEIGHT);
      this.flow([[heading, FAINT], ...text.split(/\s*\n/).map((line): Paragraph => [line])], PAGE);
    }
  }

  footers(): void {
    const { count } = this.pdf.bufferedPageRange();
    const [title] = this.type.wrap(this.printout.title, PAGE.width);
    for (let page = 0; page < count; page++) {
      this.pdf.switchToPage(page);
      this.type.writeRightAligned(`${title}, page ${page + 1} of ${count}`, RIGHT, BOTTOM + GAP, PAGE.width, FAINT);
    }
  }

  private wrap(paragraphs: Paragraph[], { width }: Box): Line[] {
    return paragraphs.flatMap(([text, style = {}]) =>
      this.type.wrap(text, width, style).map((line): Line => [line, style]),
    );
  }

  private flow(paragraphs: Paragraph[], box: Box): void {
    for (const line of this.wrap(paragraphs, box)) {
      this.turnsPageFor(heightOf([line]));
      this.type.write(line[0], box.left, this.y, line[1]);
      this.y += heightOf([line]);
    }
  }

  /** Each part starts at the present height, and what follows starts below the longest. */
  private sideBySide(...parts: (() => void)[]): void {
    const start = { page: this.page, y: this.y };
    let end = start;
    for (const part of parts) {
      this.goTo(start);
      part();
      if (this.page > end.page || (this.page === end.page && this.y > end.y)) end = { page: this.page, y: this.y };
    }
    this.goTo(end);
  }

  private goTo({ page, y }: { page: number; y: number }): void {
    this.pdf.switchToPage(page);
    [this.page, this.y] = [page, y];
  }

  private rule({ left, width }: Box): void {
    this.pdf
      .moveTo(left, this.y)
      .lineTo(left + width, this.y)
      .lineWidth(0.5)
      .strokeColor(GREY)
      .stroke();
    this.y += GUTTER;
  }

  private turnsPageFor(height: number): boolean {
    if (this.y + height <= BOTTOM) return false;
    if (this.page + 1 === this.pdf.bufferedPageRange().count) this.pdf.addPage();
    this.type.forgetWords();
    this.goTo({ page: this.page + 1, y: TOP });
    return true;
  }
}

export async function layOut(printout: Printout, extraFont?: Buffer, signal?: AbortSignal): Promise<Buffer> {
  const layout = new Layout(printout, extraFont);
  layout.heading();
  const rows = layout.table(printout.table);
  while (!rows.next().done) {
    // A long order takes seconds, in which other requests must be answered.
    await letOthersRun();
    signal?.throwIfAborted();
  }
  layout.totals();
  layout.notes();
  layout.footers();
  layout.pdf.end();
  return buffer(layout.pdf);
}
