import { Controller, Res } from '@nestjs/common';
import { ApiResponse } from '@nestjs/swagger';
import type { Response } from 'express';
import { Access } from '../../platform/caller.js';
import { Route } from '../../platform/http/route.decorators.js';
import { HealthDto, LivenessDto } from './health.dto.js';
import { HealthService } from './health.service.js';

@Controller('health')
export class HealthController {
  constructor(private readonly health: HealthService) {}

  @ApiResponse({ status: 503, description: 'The database cannot be reached, or cannot store writes.', type: HealthDto })
  @Route.Get('', { summary: 'Check the server and its database', access: Access.Public, returns: HealthDto })
  async check(@Res({ passthrough: true }) response: Response): Promise<HealthDto> {
    const health = await this.health.check();
    if (health.status === 'Unhealthy') response.status(503).setHeader('Retry-After', 1);
    return health;
  }

  @Route.Get('live', { summary: 'Check that the process answers', access: Access.Public, returns: LivenessDto })
  live(): LivenessDto {
    return { status: 'Healthy', timestamp: new Date() };
  }
}
