import { Controller, Param } from '@nestjs/common';
import { Access } from '../../platform/caller.js';
import { Route } from '../../platform/http/route.decorators.js';
import { DashboardDto } from './dashboard.dto.js';
import { DashboardService } from './dashboard.service.js';

@Controller('api/dashboard')
export class DashboardController {
  constructor(private readonly dashboard: DashboardService) {}

  @Route.Get(':customerId', { summary: "Read a customer's dashboard", access: Access.Everyone, returns: DashboardDto })
  get(@Param('customerId') customerId: number): Promise<DashboardDto> {
    return this.dashboard.get(customerId);
  }
}
