import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import sql from 'sql-template-tag';
import { Repository } from 'typeorm';
import { productIdsOf } from '../../inventory/stock/stock-change.js';
import type { ComponentDto } from '../../inventory/stock/stock.dto.js';
import { Database } from '../../platform/database/database.js';
import { KitComponent } from './product.entity.js';

@Injectable()
export class KitsRepository {
  constructor(
    private readonly database: Database,
    @InjectRepository(KitComponent) private readonly components: Repository<KitComponent>,
  ) {}

  /** The SKU of a kit that has this product in it. */
  async findKitWith(productId: number): Promise<string | undefined> {
    const [kit] = await this.database.read<{ sku: string }>(sql`
      SELECT sku FROM kit_components JOIN products ON products.id = kit_id WHERE product_id = ${productId} ORDER BY id LIMIT 1`);
    return kit?.sku;
  }

  /** The kit and its `former` and new components must be locked. */
  async replace(kitId: number, components: ComponentDto[], former: ComponentDto[]): Promise<void> {
    await this.components.delete({ kitId });
    await this.components.insert(components.map((component, position) => ({ ...component, kitId, position })));
    await this.database.write(sql`
      UPDATE products SET is_kit = EXISTS (SELECT FROM kit_components WHERE kit_id = id),
        is_component = EXISTS (SELECT FROM kit_components WHERE product_id = id),
        updated_at = CASE WHEN id = ${kitId} THEN now() ELSE updated_at END
      WHERE id = ANY(${[kitId, ...productIdsOf([...components, ...former])]})`);
  }
}
