import { randomBytes } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { DEFAULT_LOCATION_ID } from '../../inventory/locations/location.entity.js';
import { LocationsService } from '../../inventory/locations/locations.service.js';
import type { StockChange } from '../../inventory/stock/stock-change.js';
import { StockWriter } from '../../inventory/stock/stock-writer.service.js';
import type { ComponentDto } from '../../inventory/stock/stock.dto.js';
import { StockService } from '../../inventory/stock/stock.service.js';
import { ChangeLog } from '../../platform/changes/change-log.js';
import { Database } from '../../platform/database/database.js';
import { Conflict, InvalidInput } from '../../platform/failures.js';
import { RequestContext } from '../../platform/request-context.js';
import { requestedStock } from './echoed-stock.js';
import { KitsService } from './kits.service.js';
import { assertConsistent } from './product-rules.js';
import {
  type CreateProductDto,
  KEPT_DEFAULTS,
  type PatchProductDto,
  PRODUCT_DEFAULTS,
  type ProductDto,
  type SetStockDto,
} from './product.dto.js';
import { ProductsRepository } from './products.repository.js';
import { countTo } from './stock-count.js';

const generateSku = (): string => `SKU-${randomBytes(6).toString('hex').toUpperCase()}`;

/** The fields of a body that are columns of the product. */
function columnsOf<Input extends PatchProductDto>(
  input: Input,
): Omit<Input, `quantity${'InStock' | 'Reserved' | 'Available' | 'Unsellable'}` | 'lots' | 'components'> {
  const { quantityInStock, quantityReserved, quantityAvailable, quantityUnsellable, lots, components, ...fields } =
    input;
  return fields;
}

/** Writes products. */
@Injectable()
export class ProductsService {
  constructor(
    private readonly database: Database,
    private readonly changes: ChangeLog,
    private readonly context: RequestContext,
    private readonly locations: LocationsService,
    private readonly stock: StockService,
    private readonly stockWriter: StockWriter,
    private readonly kits: KitsService,
    private readonly products: ProductsRepository,
  ) {}

  create(input: CreateProductDto): Promise<ProductDto> {
    return this.database.transaction(async () => {
      const [id] = await this.createMany([input]);
      return this.products.get(id!);
    });
  }

  createMany(inputs: CreateProductDto[]): Promise<number[]> {
    return this.database.transaction(async () => {
      const rows = inputs.map((input) => ({
        ...PRODUCT_DEFAULTS,
        ...KEPT_DEFAULTS,
        sku: generateSku(),
        ...columnsOf(input),
      }));
      inputs.forEach(({ components = [] }, index) => assertConsistent({ ...rows[index]!, components }));
      const ids = await this.products.insertMany(rows);
      const openingStock: StockChange[] = [];
      for (const [index, { quantityInStock: quantity, lots, components = [], quantityAvailable }] of inputs.entries()) {
        const [id, row] = [ids[index]!, rows[index]!];
        const isKit = components.length > 0;
        this.changes.record('product.created', { id, sku: row.sku }, { after: isKit ? { ...row, components } : row });
        if (isKit) await this.kits.setComponents({ id, sku: row.sku, components: [] }, components);
        // The copy of a kit that was read repeats how many can be made.
        if (!quantity?.isPositive() || (isKit && quantityAvailable)) continue;
        openingStock.push({
          productId: id,
          locationId: DEFAULT_LOCATION_ID,
          quantity,
          lots,
          kind: 'adjustment',
          reason: 'Opening stock',
        });
      }
      if (openingStock.length > 0) await this.stockWriter.move(openingStock);
      return ids;
    });
  }

  /** Fields left out go back to their defaults, except the SKU and the stock. */
  replace(id: number, input: CreateProductDto): Promise<void> {
    return this.patch(id, { ...PRODUCT_DEFAULTS, ...input });
  }

  patch(id: number, input: PatchProductDto): Promise<void> {
    const fields = columnsOf(input);
    return this.database.transaction(async () => {
      const before = this.context.checkIfMatch(await this.products.lock(id));
      const count = requestedStock(input, before);
      const { components = before.components, lots } = input;
      const edited = { ...before, ...fields, components };
      assertConsistent(edited);
      if (edited.trackInventory !== before.trackInventory) await this.assertNotOnOrder(before, 'change trackInventory');
      const saveFields = async (): Promise<void> => {
        if (JSON.stringify(edited) === JSON.stringify(before)) return;
        const isRecomposed = JSON.stringify(components) !== JSON.stringify(before.components);
        // The database refuses a kit with lots at any moment, so a kit stops being one first and starts being one last.
        if (isRecomposed && components.length === 0) await this.recompose(before, components);
        await this.products.update(id, fields);
        if (isRecomposed && components.length > 0) await this.recompose(before, components);
        this.changes.record('product.updated', { id, sku: edited.sku }, { before, after: { ...fields, components } });
      };
      await this.stockWriter.editAndMove(id, saveFields, count ? countTo(count, undefined, lots) : () => [], lots);
    });
  }

  setStock(id: number, { quantityInStock, locationId, reorderLevel, lots }: SetStockDto): Promise<void> {
    if (!quantityInStock && reorderLevel === undefined) throw InvalidInput.of('quantityInStock', 'is required');
    if (reorderLevel !== undefined && !locationId) throw InvalidInput.of('locationId', 'is required with reorderLevel');

    return this.database.transaction(async () => {
      if (locationId) await this.locations.resolve(locationId);
      const product = await this.products.lock(id);
      // The caller may have read either the product or its stock.
      const stock = await this.stock.stockOf(id);
      this.context.checkIfMatch(product, stock);
      if (quantityInStock) await this.stockWriter.moveBy(id, countTo(quantityInStock, locationId, lots), lots);
      if (!locationId || reorderLevel === undefined) return;

      await this.stock.setReorderLevel(id, locationId, reorderLevel);
      const field = `locations.${locationId}.reorderLevel`;
      const before = stock.locations.find((level) => level.locationId === locationId)?.reorderLevel ?? null;
      this.changes.record(
        'product.updated',
        { id, sku: product.sku },
        { before: { [field]: before }, after: { [field]: reorderLevel } },
      );
    });
  }

  delete(id: number): Promise<void> {
    return this.database.transaction(async () => {
      const product = this.context.checkIfMatch(await this.products.lock(id));
      await this.assertNotOnOrder(product, 'be deleted');
      await this.assertNotOnPurchaseOrder(product, 'be deleted');
      await this.kits.assertNoComponent(product);
      if (product.components.length > 0) await this.kits.setComponents(product, []);
      // Otherwise the valuation would count stock that nobody can see.
      await this.stockWriter.writeOffDeleted(id);
      await this.products.update(id, { deletedAt: new Date(), supplierId: null });
      this.changes.record('product.deleted', { id, sku: product.sku }, { before: product });
    });
  }

  private async recompose(product: ProductDto, components: ComponentDto[]): Promise<void> {
    const [wasKit, isKit] = [product.components.length > 0, components.length > 0];
    if (wasKit !== isKit) await this.assertNotOnOrder(product, isKit ? 'become a kit' : 'stop being a kit');
    if (!wasKit) await this.assertNotOnPurchaseOrder(product, 'become a kit');
    if (!wasKit && product.quantityInStock.isPositive()) {
      throw new Conflict(
        'product_has_stock',
        `${product.sku} has stock of its own, and a kit has none. Take that out first.`,
      );
    }
    await this.kits.setComponents(product, components);
  }

  private async assertNotOnPurchaseOrder({ id, sku }: ProductDto, action: string): Promise<void> {
    if (await this.products.isOnOpenPurchaseOrder(id)) {
      throw new Conflict('product_in_use', `${sku} cannot ${action} while it is on an open purchase order.`);
    }
  }

  private async assertNotOnOrder({ id, sku }: ProductDto, action: string): Promise<void> {
    if (await this.products.isOnOpenOrder(id)) {
      throw new Conflict('product_in_use', `${sku} cannot ${action} while it is on an open order.`);
    }
  }
}
