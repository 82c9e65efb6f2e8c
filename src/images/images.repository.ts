import { Injectable } from '@nestjs/common';
import sql from 'sql-template-tag';
import { Database } from '../platform/database/database.js';
import { Image } from './image.entity.js';

export type StoredImage = Pick<Image, 'path' | 'mediaType' | 'etag' | 'bytes'>;

@Injectable()
export class ImagesRepository {
  constructor(private readonly database: Database) {}

  find(path: string): Promise<StoredImage | null> {
    return this.database.reader.findOneBy(Image, { path });
  }

  async lockEtag(path: string): Promise<string | undefined> {
    const [image] = await this.database.write<{ etag: string }>(
      sql`SELECT etag FROM images WHERE path = ${path} FOR UPDATE`,
    );
    return image?.etag;
  }

  async isOfActiveProduct(path: string): Promise<boolean> {
    const products = await this.database.read(sql`
      SELECT FROM products WHERE images::text <> '[]' AND is_active AND deleted_at IS NULL
        AND (images::jsonb @> to_jsonb(${path}::text) OR images::jsonb @> to_jsonb(${`/api/products/images/${path}`}::text))
      LIMIT 1`);
    return products.length > 0;
  }

  async save(image: StoredImage): Promise<void> {
    await this.database.writer.upsert(Image, image, ['path']);
  }

  async delete(path: string): Promise<void> {
    await this.database.writer.delete(Image, { path });
  }
}
