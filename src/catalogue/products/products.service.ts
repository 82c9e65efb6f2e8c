import { randomBytes } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { DEFAULT_LOCATION_ID } from '../../inventory/locations/location.entity.js';
import { LocationsService } from '../../inventory/locations/locations.service.js';
import type { StockPlan } from '../../inventory/stock/stock-change.js';
import { StockWriter } from '../../inventory/stock/stock-writer.service.js';
import { StockService } from '../../inventory/stock/stock.service.js';
import { ChangeLog } from '../../platform/changes/change-log.js';
import { Database } from '../../platform/database/database.js';
import { Conflict, InvalidInput } from '../../platform/failures.js';
import type { Decimal } from '../../platform/numbers/decimal.js';
import { RequestContext } from '../../platform/request-context.js';
import { requestedStock } from './echoed-stock.js';
import {
  type CreateProductDto,
  type PatchProductDto,
  PRODUCT_DEFAULTS,
  type ProductDto,
  type SetStockDto,
} from './product.dto.js';
import { ProductsRepository } from './products.repository.js';

const generateSku = (): string => `SKU-${randomBytes(6).toString('hex').toUpperCase()}`;

/** Sets one location's count, or else the total by booking the difference at the default location. */
function countTo(count: Decimal, locationId?: number): StockPlan {
  return (stock) => [
    {
      locationId: locationId ?? DEFAULT_LOCATION_ID,
      quantity: count.minus(locationId ? stock.at(locationId).onHand.value : stock.onHand),
      kind: 'adjustment',
      isCount: true,
      reason: `Stock set to ${count.toString()}`,
    },
  ];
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
      const rows = inputs.map(
        ({ quantityInStock, quantityReserved, quantityAvailable, quantityUnsellable, ...fields }) => ({
          ...PRODUCT_DEFAULTS,
          sku: generateSku(),
          ...fields,
        }),
      );
      const ids = await this.products.insertMany(rows);
      const openingStock = ids.flatMap((productId, index) => {
        this.changes.record('product.created', { id: productId, sku: rows[index]?.sku }, { after: rows[index] });
        const quantity = inputs[index]?.quantityInStock;
        const cause = { kind: 'adjustment', reason: 'Opening stock' } as const;
        return quantity?.isPositive() ? { productId, locationId: DEFAULT_LOCATION_ID, quantity, ...cause } : [];
      });
      if (openingStock.length > 0) await this.stockWriter.move(openingStock);
      return ids;
    });
  }

  /** Fields left out go back to their defaults, except the SKU and the stock. */
  replace(id: number, input: CreateProductDto): Promise<void> {
    return this.patch(id, { ...PRODUCT_DEFAULTS, ...input });
  }

  patch(id: number, input: PatchProductDto): Promise<void> {
    const { quantityInStock, quantityReserved, quantityAvailable, quantityUnsellable, ...fields } = input;
    return this.database.transaction(async () => {
      const before = this.context.checkIfMatch(await this.products.lock(id));
      const count = requestedStock(input, before);
      const edited = { ...before, ...fields };
      if (edited.trackInventory !== before.trackInventory) await this.assertNotOnOrder(before, 'change trackInventory');
      const saveFields = async (): Promise<void> => {
        if (JSON.stringify(edited) === JSON.stringify(before)) return;
        await this.products.update(id, fields);
        this.changes.record('product.updated', { id, sku: edited.sku }, { before, after: fields });
      };
      await this.stockWriter.editAndMove(id, saveFields, count ? countTo(count) : () => []);
    });
  }

  setStock(id: number, { quantityInStock, locationId, reorderLevel }: SetStockDto): Promise<void> {
    if (!quantityInStock && reorderLevel === undefined) throw InvalidInput.of('quantityInStock', 'is required');
    if (reorderLevel !== undefined && !locationId) throw InvalidInput.of('locationId', 'is required with reorderLevel');

    return this.database.transaction(async () => {
      if (locationId) await this.locations.resolve(locationId);
      const product = await this.products.lock(id);
      // The caller may have read either the product or its stock.
      const stock = await this.stock.stockOf(id);
      this.context.checkIfMatch(product, stock);
      if (quantityInStock) await this.stockWriter.moveBy(id, countTo(quantityInStock, locationId));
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
      if (await this.products.isOnOpenPurchaseOrder(id)) {
        throw new Conflict('product_in_use', `${product.sku} cannot be deleted while it is on an open purchase order.`);
      }
      // Otherwise the valuation would count stock that nobody can see.
      await this.stockWriter.writeOffDeleted(id);
      await this.products.update(id, { deletedAt: new Date(), supplierId: null });
      this.changes.record('product.deleted', { id, sku: product.sku }, { before: product });
    });
  }

  private async assertNotOnOrder({ id, sku }: ProductDto, action: string): Promise<void> {
    if (await this.products.isOnOpenOrder(id)) {
      throw new Conflict('product_in_use', `${sku} cannot ${action} while it is on an open order.`);
    }
  }
}
