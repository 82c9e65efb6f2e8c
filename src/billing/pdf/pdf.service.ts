import { Injectable } from '@nestjs/common';
import pLimit from 'p-limit';
import { Settings } from '../../platform/config/settings.js';
import { Unavailable } from '../../platform/failures.js';
import { RequestContext } from '../../platform/request-context.js';
import type { Printout } from './printout.js';

const MAX_RENDERING = 16;
/** A document stays in memory until its last page, so longer ones take turns. */
const MAX_ROWS_SIDE_BY_SIDE = 100;

export interface PdfFile {
  name: string;
  mediaType: string;
  bytes: Buffer;
}

@Injectable()
export class PdfService {
  private rendering = 0;
  private readonly inTurn = pLimit(1);

  constructor(
    private readonly context: RequestContext,
    private readonly settings: Settings,
  ) {}

  async render(printout: Printout): Promise<PdfFile> {
    if (this.rendering >= MAX_RENDERING) throw new Unavailable('overloaded', 'Too many PDFs are being made.');
    this.rendering++;
    try {
      // Loaded on first use: the library and its font engine are large.
      const { layOut } = await import('./pdf-layout.js');
      const { signal } = this.context;
      const make = (): Promise<Buffer> => layOut(printout, this.settings.pdfFont, signal);
      const bytes = await (printout.table.rows.length > MAX_ROWS_SIDE_BY_SIDE ? this.inTurn(make) : make());
      // The name goes into a header, and may hold a prefix that a user chose.
      return { name: `${printout.fileName.replace(/[^\w-]+/g, '-')}.pdf`, mediaType: 'application/pdf', bytes };
    } finally {
      this.rendering--;
    }
  }
}
