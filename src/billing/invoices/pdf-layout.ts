import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { buffer } from 'node:stream/consumers';
import { setImmediate as letOthersRun } from 'node:timers/promises';
import PdfDocument from 'pdfkit';
import type { Settings } from '../../platform/config/settings.js';
import type { Currency } from '../../platform/numbers/currency.js';
import { Decimal } from '../../platform/numbers/decimal.js';
import type { BilledLineDto, BillingDocumentDto, BillToDto } from './invoice.dto.js';

export interface Printout {
  title: string;
  seller: Settings['seller'];
  currency: Currency;
  document: BillingDocumentDto;
  facts: [string, string][];
  /** Further amounts above the total, and those below it. */
  charges: [string, Decimal][];
  settlement: [string, Decimal][];
}

// PDF's built-in fonts have only Western letters. DejaVu has Greek and Cyrillic too.
const readFont = (name: string): Promise<Buffer> =>
  readFile(createRequire(import.meta.url).resolve(`dejavu-fonts-ttf/ttf/${name}.ttf`));
const [REGULAR, BOLD] = await Promise.all([readFont('DejaVuSans'), readFont('DejaVuSans-Bold')]);

const [LEFT, RIGHT, TOP, BOTTOM] = [50, 545, 50, 780];
const [SIZE, LINE_HEIGHT, ITEM_WIDTH] = [9, 14, 195];
const GREY = '#666666';
const FIGURES = [
  { title: 'Quantity', right: 305, width: 55 },
  { title: 'Unit price', right: 375, width: 65 },
  { title: 'Discount', right: 428, width: 48 },
  { title: 'Tax', right: 470, width: 38 },
  { title: 'Net', right: RIGHT, width: 70 },
];

const percent = (rate: Decimal): string => `${rate.times(Decimal.of(100)).toString()}%`;
const oneLine = (text: string): string => text.replace(/[\p{Cc}\s]+/gu, ' ').trim();

function addressLines({ name, address }: BillToDto): string[] {
  const town = [address?.postalCode, address?.city, address?.region].filter(Boolean).join(' ');
  return [name, address?.line1, address?.line2, town, address?.country].flatMap((line) => (line ? oneLine(line) : []));
}

class Layout {
  readonly pdf: PDFKit.PDFDocument;
  private y = TOP;

  constructor(private readonly printout: Printout) {
    // With a fixed date, the same document gives the same bytes, and so the same ETag.
    const info = { Title: printout.title, CreationDate: printout.document.createdAt };
    this.pdf = new PdfDocument({ size: 'A4', margin: 0, bufferPages: true, info });
    this.pdf.registerFont('regular', REGULAR).registerFont('bold', BOLD).font('regular').fontSize(SIZE);
  }

  heading(): void {
    const { pdf } = this;
    const { title, seller, facts, document } = this.printout;
    pdf
      .font('bold')
      .fontSize(18)
      .text(title, 330, TOP, { width: RIGHT - 330, align: 'right' });
    pdf.fontSize(12).text(seller.name ?? '', LEFT, TOP, { width: 270 });
    pdf.font('regular').fontSize(SIZE).moveDown(0.3);
    for (const line of [...seller.address, seller.email, seller.taxId && `Tax ID: ${seller.taxId}`]) {
      if (line) pdf.text(line, { width: 270 });
    }
    const top = Math.max(pdf.y, TOP + 40) + 24;
    facts.forEach(([label, value], row) => this.pair(label, value, top + row * LINE_HEIGHT));
    pdf.fillColor(GREY).text('Bill to', LEFT, top).fillColor('black').moveDown(0.3);
    pdf.text(addressLines(document.billTo).join('\n') || '–', { width: 270 });
    this.y = Math.max(pdf.y, top + facts.length * LINE_HEIGHT) + 24;
    this.columnTitles();
  }

  line({ name, sku, quantity, unitPrice, discount, taxRate, net }: BilledLineDto): void {
    const { pdf } = this;
    const { places } = this.printout.currency;
    const width = { width: ITEM_WIDTH };
    const height = pdf.heightOfString(oneLine(name), width) + pdf.heightOfString(oneLine(sku), width) + 7;
    if (this.turnsPageFor(height)) this.columnTitles();
    pdf.text(oneLine(name), LEFT, this.y, width).fillColor(GREY).text(oneLine(sku), width).fillColor('black');
    const price = unitPrice.toFixed(Math.max(places, unitPrice.places));
    this.figures([
      quantity.toString(),
      price,
      discount.isZero() ? '' : percent(discount),
      percent(taxRate),
      net.toFixed(places),
    ]);
    this.y += height;
  }

  totals(): void {
    const { document, charges, settlement, currency } = this.printout;
    const taxes = new Map<string, Decimal>();
    for (const { taxRate, tax } of document.lines) {
      const label = `Tax ${percent(taxRate)}`;
      if (!taxRate.isZero()) taxes.set(label, tax.plus(taxes.get(label) ?? Decimal.ZERO));
    }
    const rows: [string, Decimal][] = [
      ['Subtotal', document.subtotal],
      ...taxes,
      ...charges,
      ['Total', document.total],
      ...settlement,
    ];
    this.turnsPageFor(Math.min(rows.length, 20) * LINE_HEIGHT + 8);
    this.rule();
    for (const [label, amount] of rows) {
      this.turnsPageFor(LINE_HEIGHT);
      this.pdf.font(label === 'Total' ? 'bold' : 'regular');
      this.pair(label, `${amount.toFixed(currency.places)} ${currency.code}`, this.y);
      this.y += LINE_HEIGHT;
    }
  }

  footers(): void {
    const { count } = this.pdf.font('regular').fillColor(GREY).bufferedPageRange();
    for (let page = 0; page < count; page++) {
      this.pdf.switchToPage(page);
      this.rightAligned(`${this.printout.title}, page ${page + 1} of ${count}`, RIGHT, BOTTOM + 20, RIGHT - LEFT);
    }
  }

  private columnTitles(): void {
    this.pdf.font('bold').text('Item', LEFT, this.y);
    this.figures(FIGURES.map(({ title }) => title));
    this.pdf.font('regular');
    this.y += LINE_HEIGHT;
    this.rule();
  }

  private figures(texts: string[]): void {
    FIGURES.forEach(({ right, width }, index) => this.rightAligned(texts[index] ?? '', right, this.y, width));
  }

  private pair(label: string, value: string, y: number): void {
    this.pdf.text(label, 345, y, { lineBreak: false });
    this.rightAligned(value, RIGHT, y, 100);
  }

  /** A figure that is too wide gets smaller rather than breaking or running into its neighbour. */
  private rightAligned(text: string, right: number, y: number, width: number): void {
    const natural = this.pdf.widthOfString(text);
    const scale = Math.min(1, width / natural);
    this.pdf
      .fontSize(SIZE * scale)
      .text(text, right - natural * scale, y, { lineBreak: false })
      .fontSize(SIZE);
  }

  private rule(): void {
    this.pdf.moveTo(LEFT, this.y).lineTo(RIGHT, this.y).lineWidth(0.5).strokeColor(GREY).stroke();
    this.y += 8;
  }

  private turnsPageFor(height: number): boolean {
    if (this.y + height <= BOTTOM) return false;
    this.pdf.addPage();
    // pdfkit keeps the glyphs of every word that it has set, at 4 KB a word, and has no public way to limit that.
    (this.pdf as unknown as { _font: { layoutCache: unknown } })._font.layoutCache = Object.create(null);
    this.y = TOP;
    return true;
  }
}

export async function layOut(printout: Printout, signal?: AbortSignal): Promise<Buffer> {
  const layout = new Layout(printout);
  layout.heading();
  for (const line of printout.document.lines) {
    layout.line(line);
    // A long order takes seconds, in which other requests must be answered.
    await letOthersRun();
    signal?.throwIfAborted();
  }
  layout.totals();
  layout.footers();
  layout.pdf.end();
  return buffer(layout.pdf);
}
