import { type ArgumentMetadata, Injectable, ValidationPipe } from '@nestjs/common';
import { parseDto } from '../validation/parse-dto.js';
import { TimeZone } from '../validation/time.js';

/** Turns the body, the query and the path's parameters into the types that the handler declares. */
@Injectable()
export class DtoPipe extends ValidationPipe {
  constructor(private readonly zone: TimeZone) {
    super();
  }

  override transform(value: unknown, metadata: ArgumentMetadata): Promise<unknown> {
    if (!this.toValidate(metadata)) return Promise.resolve(this.transformPrimitive(value, metadata));
    return parseDto(
      metadata.metatype!,
      value === undefined ? {} : value,
      metadata.type === 'body' ? 'body' : 'query',
      this.zone,
    );
  }
}
