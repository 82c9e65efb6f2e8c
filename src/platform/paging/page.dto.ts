import type { Type } from '@nestjs/common';
import { Choice, Integer, List, Text } from '../validation/fields.js';
import { JsonList } from './json-list.js';

export const DEFAULT_PAGE_SIZE = 20;
export const MAX_PAGE_SIZE = 500;
export const MAX_PAGE = 1_000_000;

export class PageQuery {
  @Integer({ optional: true, min: 1, max: MAX_PAGE, description: 'Counted from 1. Not together with `cursor`.' })
  page?: number;

  @Integer({ optional: true, min: 1, max: MAX_PAGE_SIZE, description: `${DEFAULT_PAGE_SIZE} by default.` })
  pageSize?: number;

  @Text({ optional: true, max: 6000, description: 'The `nextCursor` of the page before. Costs the same at any depth.' })
  cursor?: string;

  @Sort() sort?: string;
}

/** The `sort` parameter of a list that can be ordered by `keys`, as well as by id. */
export function Sort(...keys: string[]): PropertyDecorator {
  return Choice(
    ['id', ...keys].flatMap((key) => [key, `-${key}`]),
    { optional: true, description: 'A leading `-` reverses the order. `id` by default, and for ties.' },
  );
}

export interface Page<Item> {
  items: JsonList<Item>;
  page: number | null;
  pageSize: number;
  totalCount: number | null;
  nextCursor: string | null;
}

/** The DTO of a page of `item`s. */
export function PageOf<Item extends object>(item: Type<Item>): Type<Page<Item>> {
  class PageDto implements Page<Item> {
    @List(item) items!: JsonList<Item>;
    @Integer({ nullable: true, description: 'Null when paging by cursor.' }) page!: number | null;
    @Integer() pageSize!: number;
    @Integer({ nullable: true, description: 'Null when paging by cursor.' }) totalCount!: number | null;
    @Text({ nullable: true, max: 6000, description: 'Null on the last page.' }) nextCursor!: string | null;
  }
  return PageDto;
}
