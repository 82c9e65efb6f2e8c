import { Injectable } from '@nestjs/common';
import { type PdfFile, PdfService } from '../../billing/pdf/pdf.service.js';
import { CatalogueService } from '../../catalogue/products/catalogue.service.js';
import { LotsService } from '../../inventory/lots/lots.service.js';
import { StoreSettingsService } from '../../store/store-settings.service.js';
import type { LabelQuery } from './label.dto.js';
import { type Label, lotLabel, productLabel } from './label.js';

@Injectable()
export class LabelsService {
  constructor(
    private readonly store: StoreSettingsService,
    private readonly catalogue: CatalogueService,
    private readonly lots: LotsService,
    private readonly pdf: PdfService,
  ) {}

  async ofProduct(id: number, query: LabelQuery): Promise<PdfFile> {
    const product = await this.catalogue.lookUp(id).value;
    return this.print(`label-${product.sku}`, productLabel(product, await this.store.currency()), query);
  }

  async ofLot(id: number, query: LabelQuery): Promise<PdfFile> {
    const lot = await this.lots.get(id);
    return this.print(
      `label-${lot.sku}-${lot.code}`,
      lotLabel(await this.catalogue.lookUp(lot.productId).value, lot),
      query,
    );
  }

  private print(fileName: string, label: Label, query: LabelQuery): Promise<PdfFile> {
    // Loaded on first use: the barcode library is large.
    return this.pdf.make(fileName, async (font) =>
      (await import('./label-layout.js')).layOutLabels(label, query, font),
    );
  }
}
