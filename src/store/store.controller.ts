import { Body, Controller } from '@nestjs/common';
import { Access } from '../platform/caller.js';
import { Route } from '../platform/http/route.decorators.js';
import { StoreSettingsService } from './store-settings.service.js';
import { PatchStoreDto, StoreDto } from './store.dto.js';

@Controller('api/store')
export class StoreController {
  constructor(private readonly settings: StoreSettingsService) {}

  @Route.Get('', { summary: "Read the store's settings", access: Access.Everyone, returns: StoreDto })
  get(): Promise<StoreDto> {
    return this.settings.get();
  }

  @Route.Patch('', {
    summary: "Edit the store's settings",
    description: 'Orders and documents keep the settings of their day.',
    access: Access.Admin,
    example: { timeZone: 'Europe/London', seller: { name: 'Harbour Supplies' } },
    errors: { 409: '`set_by_environment`, `currency_in_use`.' },
  })
  patch(@Body() body: PatchStoreDto): Promise<void> {
    return this.settings.patch(body);
  }
}
