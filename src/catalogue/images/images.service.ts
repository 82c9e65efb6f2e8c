import { Injectable } from '@nestjs/common';
import { ChangeLog } from '../../platform/changes/change-log.js';
import { Database } from '../../platform/database/database.js';
import { etagOf } from '../../platform/etag.js';
import { Failure, InvalidInput, NotFound } from '../../platform/failures.js';
import { RequestContext } from '../../platform/request-context.js';
import { findTextFault } from '../../platform/validation/text.js';
import { imageTypeOf } from './image-types.js';
import { ImagesRepository, type StoredImage } from './images.repository.js';

const MAX_PATH = 500;

function assertPath(path: string): void {
  const fault = findTextFault(path, MAX_PATH, true);
  if (fault) throw InvalidInput.of('path', fault);
}

@Injectable()
export class ImagesService {
  constructor(
    private readonly database: Database,
    private readonly changes: ChangeLog,
    private readonly context: RequestContext,
    private readonly images: ImagesRepository,
  ) {}

  async get(path: string): Promise<StoredImage> {
    assertPath(path);
    const isVisible = !this.context.customerId || (await this.images.isOfActiveProduct(path));
    const image = isVisible && (await this.images.find(path));
    if (!image) throw new NotFound('image', path);
    return image;
  }

  put(path: string, bytes: Buffer): Promise<void> {
    assertPath(path);
    const mediaType = imageTypeOf(bytes);
    if (!mediaType)
      throw new Failure('unsupported_type', 'not_an_image', 'The body is not a PNG, JPEG, WebP or GIF image.');
    return this.database.transaction(async () => {
      this.context.checkEtag(await this.images.lockEtag(path));
      await this.images.save({ path, mediaType, bytes, etag: etagOf(bytes) });
      this.changes.record('image.saved', { path }, { after: { path }, subject: 'image:*' });
    });
  }

  delete(path: string): Promise<void> {
    assertPath(path);
    return this.database.transaction(async () => {
      const etag = await this.images.lockEtag(path);
      if (!etag) throw new NotFound('image', path);
      this.context.checkEtag(etag);
      await this.images.delete(path);
      this.changes.record('image.deleted', { path }, { before: { path }, subject: 'image:*' });
    });
  }
}
