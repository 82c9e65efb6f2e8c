import { Body, Controller, Param, Query } from '@nestjs/common';
import { Access } from '../../platform/caller.js';
import { Route } from '../../platform/http/route.decorators.js';
import { CreateLocationDto, LocationDto, LocationPage, LocationQuery, PatchLocationDto } from './location.dto.js';
import { LocationsService } from './locations.service.js';

const WRITE = { access: Access.Staff, errors: { 409: '`location_name_taken`, `location_reserved`.' } };
const address = { line1: '4 Dock Lane', city: 'Portland', region: 'OR', postalCode: '97204', country: 'US' };

@Controller('api/locations')
export class LocationsController {
  constructor(private readonly locations: LocationsService) {}

  @Route.Post('', { ...WRITE, summary: 'Create a location', returns: LocationDto, example: { name: 'Back room' } })
  create(@Body() body: CreateLocationDto): Promise<LocationDto> {
    return this.locations.create(body);
  }

  @Route.Get('', { summary: 'List locations', access: Access.Readers, returns: LocationPage })
  list(@Query() query: LocationQuery): Promise<LocationPage> {
    return this.locations.list(query);
  }

  @Route.Get(':id', { summary: 'Read a location', access: Access.Readers, returns: LocationDto })
  get(@Param('id') id: number): Promise<LocationDto> {
    return this.locations.get(id);
  }

  @Route.Put(':id', { ...WRITE, summary: 'Replace a location', example: { name: 'Main', priority: 0, address } })
  replace(@Param('id') id: number, @Body() body: CreateLocationDto): Promise<void> {
    return this.locations.replace(id, body);
  }

  @Route.Patch(':id', { ...WRITE, summary: 'Edit a location', example: { address } })
  patch(@Param('id') id: number, @Body() body: PatchLocationDto): Promise<void> {
    return this.locations.patch(id, body);
  }

  @Route.Delete(':id', {
    summary: 'Delete a location',
    description: 'Its movements stay. Location 1 is the default, and cannot be deleted.',
    access: Access.Staff,
    exampleIds: { id: 3 },
    errors: { 409: '`location_is_default`, `location_in_use`.' },
  })
  delete(@Param('id') id: number): Promise<void> {
    return this.locations.delete(id);
  }
}
