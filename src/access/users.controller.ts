import { Body, Controller, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access } from '../platform/caller.js';
import { Route } from '../platform/http/route.decorators.js';
import { PageQuery } from '../platform/paging/page.dto.js';
import { CreateUserDto, PatchUserDto, ReplaceUserDto, UserDto, UserPage } from './user.dto.js';
import { UsersService } from './users.service.js';

const EDIT = {
  description: "A new password ends the user's sessions. A `name` or `password` that is left out stays as it is.",
  access: Access.Admin,
  errors: { 409: '`email_taken`, `last_admin`.' },
};

@ApiTags('Access')
@Controller('api/users')
export class UsersController {
  constructor(private readonly users: UsersService) {}

  @Route.Post('', {
    summary: 'Create a user',
    access: Access.Admin,
    returns: UserDto,
    secret: true,
    example: { email: 'clerk@shop.example', password: 'choose a long passphrase', role: 'viewer' },
    errors: { 409: '`email_taken`.' },
  })
  create(@Body() body: CreateUserDto): Promise<UserDto> {
    return this.users.create(body);
  }

  @Route.Get('', { summary: 'List users', access: Access.Admin, returns: UserPage })
  list(@Query() query: PageQuery): Promise<UserPage> {
    return this.users.list(query);
  }

  @Route.Get(':id', { summary: 'Read a user', access: Access.Admin, returns: UserDto })
  get(@Param('id') id: number): Promise<UserDto> {
    return this.users.get(id);
  }

  @Route.Put(':id', { ...EDIT, summary: 'Replace a user', example: { email: 'clerk@shop.example', role: 'viewer' } })
  replace(@Param('id') id: number, @Body() body: ReplaceUserDto): Promise<void> {
    return this.users.patch(id, body);
  }

  @Route.Patch(':id', { ...EDIT, summary: 'Edit a user', example: { role: 'viewer' } })
  patch(@Param('id') id: number, @Body() body: PatchUserDto): Promise<void> {
    return this.users.patch(id, body);
  }

  @Route.Delete(':id', { summary: 'Delete a user', access: Access.Admin, errors: { 409: '`last_admin`.' } })
  delete(@Param('id') id: number): Promise<void> {
    return this.users.delete(id);
  }
}
