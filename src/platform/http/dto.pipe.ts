import type { ArgumentMetadata, PipeTransform, Type } from '@nestjs/common';
import { parseDto } from '../validation/parse-dto.js';

/** Turns the body, the query and the path's parameters into the DTO that the handler declares. */
export class DtoPipe implements PipeTransform {
  transform(value: unknown, { type, metatype, data }: ArgumentMetadata): unknown {
    if (type === 'custom') return value;
    // A single path parameter. Ids have been checked while routing.
    if (data) return metatype === Number ? Number(value) : value;
    return parseDto(metatype as Type<object>, value, type === 'body' ? 'body' : 'query');
  }
}
