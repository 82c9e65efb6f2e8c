import { Controller } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Registry } from 'prom-client';
import { Access } from '../../platform/caller.js';
import { Reply } from '../../platform/http/reply.js';
import { Route } from '../../platform/http/route.decorators.js';
import { MetricsService } from './metrics.service.js';

@ApiTags('Health')
@Controller('metrics')
export class MetricsController {
  constructor(private readonly metrics: MetricsService) {}

  @Route.Get('', {
    summary: "Read this process's Prometheus metrics",
    access: Access.Readers,
    produces: ['text/plain'],
  })
  async get(): Promise<Reply> {
    return new Reply(await this.metrics.render(), Registry.PROMETHEUS_CONTENT_TYPE);
  }
}
