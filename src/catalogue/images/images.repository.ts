import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import sql from 'sql-template-tag';
import { Repository } from 'typeorm';
import { Database } from '../../platform/database/database.js';
import { Image } from './image.entity.js';

export type StoredImage = Pick<Image, 'path' | 'mediaType' | 'etag' | 'bytes'>;

@Injectable()
export class ImagesRepository {
  constructor(
    private readonly database: Database,
    @InjectRepository(Image) private readonly images: Repository<Image>,
  ) {}

  find(path: string): Promise<StoredImage | null> {
    return this.images.findOneBy({ path });
  }

  async lockEtag(path: string): Promise<string | undefined> {
    const image = await this.images.findOne({
      select: { id: true, etag: true },
      where: { path },
      lock: { mode: 'pessimistic_write' },
    });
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
    await this.images.upsert(image, ['path']);
  }

  async delete(path: string): Promise<void> {
    await this.images.delete({ path });
  }
}
