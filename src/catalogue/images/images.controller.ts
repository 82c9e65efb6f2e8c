import { Controller, Param, Req } from '@nestjs/common';
import { ApiParam } from '@nestjs/swagger';
import type { Request } from 'express';
import { Access } from '../../platform/caller.js';
import { Reply } from '../../platform/http/reply.js';
import { readBody } from '../../platform/http/request-body.js';
import { Route } from '../../platform/http/route.decorators.js';
import { IMAGE_TYPES, MAX_IMAGE_BYTES } from './image-types.js';
import { ImagesService } from './images.service.js';

const ApiPath = (): MethodDecorator =>
  ApiParam({
    name: 'path',
    type: String,
    description: 'A name, which may have slashes.',
    example: '2024/product-123.jpg',
  });

@Controller('api/products/images')
export class ImagesController {
  constructor(private readonly images: ImagesService) {}

  @ApiPath()
  @Route.Put('*path', {
    summary: 'Store an image',
    description:
      "Up to 5 MB, judged by content. List the path in a product's `images` to show it to customers. To try it, choose a picture of your own.",
    access: Access.Staff,
    consumes: IMAGE_TYPES,
  })
  async put(@Param('path') segments: string[], @Req() request: Request): Promise<void> {
    return this.images.put(segments.join('/'), await readBody(request, MAX_IMAGE_BYTES));
  }

  @ApiPath()
  @Route.Get('*path', { summary: 'Read an image', access: Access.Everyone, produces: IMAGE_TYPES })
  async get(@Param('path') segments: string[]): Promise<Reply> {
    const { bytes, mediaType, etag } = await this.images.get(segments.join('/'));
    return new Reply(bytes, mediaType, etag);
  }

  @ApiPath()
  @Route.Delete('*path', { summary: 'Delete an image', access: Access.Staff })
  delete(@Param('path') segments: string[]): Promise<void> {
    return this.images.delete(segments.join('/'));
  }
}
