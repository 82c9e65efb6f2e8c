import { Injectable } from '@nestjs/common';
import pLimit from 'p-limit';
import { Settings } from '../../platform/config/settings.js';
import { Unavailable } from '../../platform/failures.js';
import type { Decimal } from '../../platform/numbers/decimal.js';
import { RequestContext } from '../../platform/request-context.js';
import { CreditNotesService } from './credit-notes.service.js';
import type { BillingDocumentDto } from './invoice.dto.js';
import { InvoicesService } from './invoices.service.js';
import type { Printout } from './pdf-layout.js';

const MAX_RENDERING = 16;
/** A document stays in memory until its last page, so longer ones take turns. */
const MAX_LINES_SIDE_BY_SIDE = 100;

export interface PdfFile {
  name: string;
  mediaType: string;
  bytes: Buffer;
}

const dayOf = (time: Date): string => time.toISOString().slice(0, 10);
const unlessZero = (label: string, amount: Decimal): [string, Decimal][] => (amount.isZero() ? [] : [[label, amount]]);

/** Decides what an invoice or credit note says. pdf-layout.ts decides where. */
@Injectable()
export class PdfService {
  private rendering = 0;
  private readonly inTurn = pLimit(1);

  constructor(
    private readonly context: RequestContext,
    private readonly settings: Settings,
    private readonly invoices: InvoicesService,
    private readonly creditNotes: CreditNotesService,
  ) {}

  async ofInvoice(id: number): Promise<PdfFile> {
    const invoice = await this.invoices.get(id);
    return this.render('Invoice', invoice, {
      facts: [['Due', dayOf(invoice.dueAt)]],
      charges: unlessZero('Shipping', invoice.shippingAmount),
      settlement: [
        ...unlessZero('Paid', invoice.amountPaid),
        ...unlessZero('Credited', invoice.amountCredited),
        ['Amount due', invoice.amountDue],
      ],
    });
  }

  async ofCreditNote(id: number): Promise<PdfFile> {
    const note = await this.creditNotes.get(id);
    const settlement = [
      ...unlessZero('Set against invoices', note.amountApplied),
      ...unlessZero('Owed to you', note.amountOwed),
    ];
    return this.render('Credit note', note, { facts: [], charges: [], settlement });
  }

  private async render(
    kind: string,
    document: BillingDocumentDto,
    { facts, charges, settlement }: Pick<Printout, 'facts' | 'charges' | 'settlement'>,
  ): Promise<PdfFile> {
    if (this.rendering >= MAX_RENDERING) throw new Unavailable('overloaded', 'Too many PDFs are being made.');
    const { seller, currency } = this.settings;
    const title = `${kind} ${document.number}`;
    const allFacts: Printout['facts'] = [
      ['Date', dayOf(document.createdAt)],
      ...facts,
      ['Order', `${document.orderId}`],
    ];
    this.rendering++;
    try {
      // Loaded on first use: the library and its font engine are large.
      const { layOut } = await import('./pdf-layout.js');
      const { signal } = this.context;
      const printout = { title, seller, currency, document, facts: allFacts, charges, settlement };
      const bytes = await (document.lines.length > MAX_LINES_SIDE_BY_SIDE
        ? this.inTurn(layOut, printout, signal)
        : layOut(printout, signal));
      return { name: `${title.toLowerCase().replaceAll(' ', '-')}.pdf`, mediaType: 'application/pdf', bytes };
    } finally {
      this.rendering--;
    }
  }
}
