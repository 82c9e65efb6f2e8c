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

  render(printout: Printout): Promise<PdfFile> {
    const { signal } = this.context;
    return this.make(printout.fileName, async (font) => {
      // Loaded on first use: the library and its font engine are large.
      const { layOut } = await import('./pdf-layout.js');
      const draw = (): Promise<Buffer> => layOut(printout, font, signal);
      return printout.table.rows.length > MAX_ROWS_SIDE_BY_SIDE ? this.inTurn(draw) : draw();
    });
  }

  /** For a PDF with a layout of its own. `fileName` is without the extension. */
  async make(fileName: string, draw: (extraFont?: Buffer) => Promise<Buffer>): Promise<PdfFile> {
    if (this.rendering >= MAX_RENDERING) throw new Unavailable('overloaded', 'Too many PDFs are being made.');
    this.rendering++;
    try {
      const bytes = await draw(this.settings.pdfFont);
      // The name goes into a header, and may hold text that a user chose.
      return { name: `${fileName.replace(/[^\w-]+/g, '-')}.pdf`, mediaType: 'application/pdf', bytes };
    } finally {
      this.rendering--;
    }
  }
}
