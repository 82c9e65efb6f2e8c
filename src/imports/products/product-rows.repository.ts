import { Injectable } from '@nestjs/common';
import sql, { raw } from 'sql-template-tag';
import { Database } from '../../platform/database/database.js';
import { type Finding, firstOf } from '../staging.sql.js';
import { IS_ECHOED, IS_UNPRICED } from './product-plan.sql.js';

const REPEATS = sql`
  SELECT repeat.line, repeat.sku, first.line AS "firstLine", repeat.spare_sku, first_row.spare_sku AS first_spare_sku
  FROM (SELECT lower(sku) AS key, min(line) AS line FROM import_rows GROUP BY 1 HAVING count(*) > 1) first
  JOIN import_rows first_row ON first_row.line = first.line
  JOIN import_rows repeat ON lower(repeat.sku) = first.key AND repeat.line > first.line`;

type Repeat = { sku: string; firstLine: number };

/** Brings the staged rows to one for each product, and finds the records that they name. */
@Injectable()
export class ProductRowsRepository {
  constructor(private readonly database: Database) {}

  async analyze(): Promise<void> {
    await this.database.write(sql`ANALYZE import_rows (line, sku, lot, tracking, counts, echo_of, if_new)`);
  }

  /** A row keeps the product that it was imported as before its options were read. */
  async keepFormerSkus(): Promise<void> {
    await this.database.write(sql`
      WITH taken AS NOT MATERIALIZED (SELECT lower(sku) AS key FROM products WHERE deleted_at IS NULL)
      UPDATE import_rows SET sku = former_sku
      WHERE line IN (
          SELECT min(line) FROM import_rows
          WHERE former_sku IS NOT NULL AND NOT EXISTS (SELECT FROM taken WHERE key = lower(sku)) GROUP BY former_sku)
        AND EXISTS (SELECT FROM taken WHERE key = lower(former_sku))
        AND NOT EXISTS (SELECT FROM import_rows other WHERE other.sku = import_rows.former_sku)`);
  }

  /** Gives its spare SKU to each row that repeats the SKU of a different variant. */
  renameRepeats(): Promise<Finding<Repeat & { newSku: string }>> {
    return this.database.write(sql`
      WITH renamed AS (
        UPDATE import_rows SET sku = repeat.spare_sku FROM (${REPEATS}) repeat
        WHERE import_rows.line = repeat.line AND repeat.spare_sku IS DISTINCT FROM first_spare_sku
          AND repeat.spare_sku IS NOT NULL
        RETURNING repeat.line, repeat.sku, "firstLine", repeat.spare_sku AS "newSku")
      ${firstOf('renamed')}`);
  }

  /** Puts the counts of a product that has a row for each location into its first row, and takes the others out. */
  mergeLocationRows(): Promise<Finding<{ firstLine: number }>> {
    return this.database.write(sql`
      WITH product AS (
        SELECT lower(sku) AS key, min(line) AS line, sum(quantity_in_stock) AS quantity,
          jsonb_agg(counts) FILTER (WHERE counts IS NOT NULL) AS counts
        FROM import_rows GROUP BY 1
        HAVING count(*) > 1 AND count(DISTINCT coalesce(outlet, '')) = count(*) AND count(DISTINCT name) <= 1
          AND coalesce(sum(quantity_in_stock), 0) < 1e11),
      kept AS (
        UPDATE import_rows SET quantity_in_stock = quantity,
          counts = CASE WHEN product.counts IS NOT NULL THEN (
            SELECT coalesce(jsonb_object_agg(entry.key, entry.value), '{}')
            FROM jsonb_array_elements(product.counts) AS of_row, jsonb_each(of_row) entry) END
        FROM product WHERE import_rows.line = product.line),
      merged AS (
        DELETE FROM import_rows USING product WHERE lower(sku) = key AND import_rows.line > product.line
        RETURNING import_rows.line, product.line AS "firstLine")
      ${firstOf('merged')}`);
  }

  removeRepeats(): Promise<Finding<Repeat>> {
    return this.database.write(sql`
      WITH removed AS (
        DELETE FROM import_rows USING (${REPEATS}) repeat WHERE import_rows.line = repeat.line
        RETURNING repeat.line, repeat.sku, "firstLine")
      ${firstOf('removed')}`);
  }

  /** An export from another store has ids that name no supplier here. */
  dropUnknownSupplierIds(): Promise<Finding<{ supplierId: number }>> {
    return this.database.write(sql`
      WITH known AS (SELECT id FROM suppliers WHERE id IN (SELECT supplier_id FROM import_rows) FOR KEY SHARE),
      unknown AS (
        SELECT line, supplier_id AS "supplierId" FROM import_rows
        WHERE supplier_id IS NOT NULL AND supplier_id NOT IN (TABLE known)),
      dropped AS (UPDATE import_rows SET supplier_id = NULL WHERE line IN (SELECT line FROM unknown))
      ${firstOf('unknown')}`);
  }

  /** Gives each row the id of the supplier that it names, or -1 for one that is yet to be created. */
  async matchSuppliers(supplierIdBit: number): Promise<void> {
    await this.database.write(sql`
      WITH named AS (SELECT DISTINCT lower(supplier) AS key FROM import_rows WHERE supplier IS NOT NULL),
      known AS (SELECT id, lower(name) AS key FROM suppliers WHERE lower(name) IN (TABLE named) FOR KEY SHARE),
      found AS (SELECT key, coalesce(min(id), -1) AS id FROM named LEFT JOIN known USING (key) GROUP BY key)
      UPDATE import_rows SET supplier_id = found.id, cleared = cleared & ~${supplierIdBit}::integer
      FROM found WHERE lower(supplier) = key`);
  }

  /** Finds the products that the rows name, and lists the counts that they have by location. */
  async match(): Promise<void> {
    await this.database.write(sql`
      CREATE TEMP TABLE import_matches ON COMMIT DROP AS
      SELECT line, products.id AS matched_id
      FROM import_rows JOIN products ON lower(products.sku) = lower(import_rows.sku) AND deleted_at IS NULL`);
    await this.database.write(sql`ANALYZE import_matches`);
    await this.database.write(sql`
      CREATE TEMP TABLE import_counts ON COMMIT DROP AS
      SELECT line, matched_id AS product_id, key::bigint AS location_id, value::numeric AS quantity
      FROM import_rows LEFT JOIN import_matches USING (line), jsonb_each_text(counts) WHERE counts IS NOT NULL`);
    await this.database.write(sql`ANALYZE import_counts`);
  }

  /** Counts that come unedited from our own export, while the stock has changed since. The plan ignores them. */
  findOutdatedEchoes(): Promise<Finding<{ sku: string }>> {
    return this.database.write(sql`
      WITH outdated AS (
        SELECT line, staged.sku FROM import_rows staged JOIN import_matches USING (line) JOIN products product ON id = matched_id
        WHERE ${IS_ECHOED} AND staged.quantity_in_stock <> product.quantity_in_stock)
      ${firstOf('outdated')}`);
  }

  findUnpriced(): Promise<Finding<{ sku: string }>> {
    return this.database.write(sql`
      WITH unpriced AS (
        SELECT line, staged.sku FROM import_rows staged
        LEFT JOIN import_matches USING (line) LEFT JOIN products product ON id = matched_id
        WHERE if_new IS NOT NULL AND ${raw(IS_UNPRICED)})
      ${firstOf('unpriced')}`);
  }

  findNewKits(): Promise<Finding<{ sku: string }>> {
    return this.database.write(sql`
      WITH kits AS (SELECT line, sku FROM import_rows WHERE if_new = 'kit' AND line NOT IN (SELECT line FROM import_matches))
      ${firstOf('kits')}`);
  }

  async listLocationIds(): Promise<number[]> {
    const rows = await this.database.write<{ id: number }>(
      sql`SELECT DISTINCT location_id AS id FROM import_counts ORDER BY 1`,
    );
    return rows.map(({ id }) => id);
  }

  /** The products that the file counts by location, and that have further stock at a location which it does not name. */
  findStockElsewhere(fallbackId: number): Promise<Finding<{ sku: string; location: string }>> {
    return this.database.write(sql`
      WITH elsewhere AS (
        SELECT line, sku, min(locations.name) AS location
        FROM import_rows JOIN import_matches USING (line)
        JOIN stock_levels ON product_id = matched_id AND on_hand > 0 JOIN locations ON locations.id = location_id
        WHERE counts IS NOT NULL AND counts -> location_id::text IS NULL
          AND (location_id <> ${fallbackId} OR quantity_in_stock IS NULL)
        GROUP BY line, sku)
      ${firstOf('elsewhere')}`);
  }
}
