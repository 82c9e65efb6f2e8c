import { Injectable } from '@nestjs/common';
import { StockWriter } from '../../inventory/stock/stock-writer.service.js';
import type { ComponentDto } from '../../inventory/stock/stock.dto.js';
import { offStep, stepOf } from '../../inventory/stock/tracking.js';
import { Conflict, InvalidInput, UnknownReference, Unprocessable } from '../../platform/failures.js';
import { KitsRepository } from './kits.repository.js';
import type { ProductDto } from './product.dto.js';

/** What a kit may be made of. Every method needs an open transaction. */
@Injectable()
export class KitsService {
  constructor(
    private readonly stock: StockWriter,
    private readonly kits: KitsRepository,
  ) {}

  /** Gives a locked product other components, or none. */
  async setComponents(kit: Pick<ProductDto, 'id' | 'sku' | 'components'>, components: ComponentDto[]): Promise<void> {
    const { id, sku, components: former } = kit;
    const products = await this.stock.lockProducts([...components, ...former]);
    const outer = components.length > 0 && (await this.kits.findKitWith(id));
    if (outer)
      throw new Unprocessable('nested_kit', `${sku} is part of the kit ${outer}, and so cannot be a kit itself.`);

    components.forEach(({ productId, quantity }, index) => {
      const [field, product] = [`components[${index}].productId`, products.get(productId)];
      if (!product) throw new UnknownReference(field, 'product', productId);
      if (components.findIndex((other) => other.productId === productId) < index)
        throw InvalidInput.of(field, 'is named twice; send the sum');
      if (product.isKit || productId === id) {
        throw new Unprocessable(
          'nested_kit',
          `${product.sku} is a kit, and cannot be part of one. Name its components instead.`,
          { errors: [{ field, message: 'names a kit' }] },
        );
      }
      const step = stepOf(product);
      if (step && !quantity.isMultipleOf(step)) throw offStep(product.sku, quantity, step);
    });
    await this.kits.replace(id, components, former);
  }

  async assertNoComponent({ id, sku }: ProductDto): Promise<void> {
    const kit = await this.kits.findKitWith(id);
    if (kit) throw new Conflict('product_in_use', `${sku} cannot be deleted while it is part of the kit ${kit}.`);
  }
}
