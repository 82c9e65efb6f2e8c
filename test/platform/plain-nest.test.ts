// A feature written as Nest's and TypeORM's manuals teach, in the application as @nestjs/testing builds it.
import 'reflect-metadata';
import {
  Body,
  Controller,
  Delete,
  Get,
  Header,
  HttpCode,
  HttpException,
  ImATeapotException,
  Injectable,
  Module,
  NotFoundException,
  Param,
  ParseIntPipe,
  Patch,
  Post,
  Query,
  Redirect,
  StreamableFile,
} from '@nestjs/common';
import { APP_INTERCEPTOR } from '@nestjs/core';
import { ApiProperty, DocumentBuilder, PartialType, SwaggerModule } from '@nestjs/swagger';
import { Test } from '@nestjs/testing';
import { InjectRepository, TypeOrmModule } from '@nestjs/typeorm';
import { Transform, Type } from 'class-transformer';
import { IsInt, IsNumber, IsOptional, IsString, Min, ValidateNested } from 'class-validator';
import { tap } from 'rxjs';
import { DataSource, Repository } from 'typeorm';
import { AppModule } from '../../dist/src/app.module.js';
import { Access } from '../../dist/src/platform/caller.js';
import { Environment } from '../../dist/src/platform/config/environment.js';
import { Settings } from '../../dist/src/platform/config/settings.js';
import { Database } from '../../dist/src/platform/database/database.js';
import { Roles } from '../../dist/src/platform/http/roles.decorator.js';
import { RequestContext } from '../../dist/src/platform/request-context.js';
import { UnitPrice } from '../../dist/src/platform/validation/decimal-fields.js';
import { Supplier } from '../../dist/src/purchasing/suppliers/supplier.entity.js';
import { SuppliersModule } from '../../dist/src/purchasing/suppliers/suppliers.module.js';
import { SuppliersRepository } from '../../dist/src/purchasing/suppliers/suppliers.repository.js';
import { SuppliersService } from '../../dist/src/purchasing/suppliers/suppliers.service.js';
import { ADMIN_KEY, client } from '../support/client.js';
import { atEnd } from '../support/process.js';
import { createDatabase } from '../support/store.js';

class ToyDto {
  @IsString() colour: string;
}

class CreateCatDto {
  @ApiProperty({ example: 'Tom' }) @IsString() @Transform(({ value }) => value?.trim?.() ?? value) name: string;
  @IsOptional() @ValidateNested({ each: true }) @Type(() => ToyDto) toys?: ToyDto[];
  @IsOptional() @IsNumber() weight?: number;
  @UnitPrice() price: unknown;
}

class UpdateCatDto extends PartialType(CreateCatDto) {}

class CatQuery {
  @IsOptional() @Type(() => Number) @IsInt() @Min(1) age?: number;
}

@Injectable()
class BreedersService {
  constructor(
    @InjectRepository(Supplier) private readonly suppliers: Repository<Supplier>,
    private readonly database: Database,
    private readonly dataSource: DataSource,
    private readonly service: SuppliersService,
  ) {}

  add(name: string) {
    return this.suppliers.save(this.suppliers.create({ name }));
  }

  addAndFail(name: string, through: string) {
    const work = async () => {
      await this.add(name);
      throw new HttpException(`${await this.suppliers.countBy({ name })} so far`, 409);
    };
    if (through === 'source') return this.dataSource.transaction(work);
    if (through === 'serializable') return this.dataSource.transaction('SERIALIZABLE', work);
    return through === 'manager' ? this.suppliers.manager.transaction(work) : this.database.transaction(work);
  }

  addAroundFailure() {
    return this.dataSource.transaction(async () => {
      await this.addAndFail('Inner', 'manager').catch(() => undefined);
      await this.add('Outer');
      return (await this.service.list({})).totalCount;
    });
  }
}

@Controller('cats')
@Roles(Access.Readers)
class CatsController {
  constructor(
    private readonly context: RequestContext,
    private readonly breeders: BreedersService,
  ) {}

  @Get() hello() {
    return `Hello, ${this.context.caller.role}`;
  }
  @Get('open') @Roles(Access.Public) open() {
    return [1, 2];
  }
  @Get('search') search(@Query() query: CatQuery) {
    return query;
  }
  @Get('missing') missing() {
    throw new NotFoundException('No such cat');
  }
  @Get('custom') custom() {
    throw new HttpException({ error: 'No fish left', tins: 0 }, 403);
  }
  @Get('teapot') teapot() {
    throw new ImATeapotException();
  }
  @Get('away') @Redirect('/cats', 301) away() {
    return undefined;
  }
  @Get('file') @Header('Content-Type', 'text/csv') file() {
    return new StreamableFile(Buffer.from('a,b'));
  }
  @Get('named/:id') named(@Param('id') id: string, @Query('loud') loud: boolean) {
    return { id, loud };
  }
  @Get(':id') one(@Param('id', ParseIntPipe) id: number) {
    return { next: id + 1 };
  }
  @Post() create(@Body() cat: CreateCatDto) {
    return { ...cat, isToy: cat.toys?.[0] instanceof ToyDto };
  }
  @Patch(':id') update(@Body() cat: UpdateCatDto) {
    return { ...cat, kind: cat.price?.constructor.name };
  }
  @Delete(':id') @HttpCode(204) remove() {
    return undefined;
  }
  @Post('breeders') addBreeder(@Body('name') name: string) {
    return this.breeders.add(name);
  }
  @Post('breeders/nested') nested() {
    return this.breeders.addAroundFailure();
  }
  @Post('breeders/:through') fail(@Param('through') through: string) {
    return this.breeders.addAndFail('Undone', through);
  }
}

@Controller('forgotten')
class ForgottenController {
  @Get() secret() {
    return 'secret';
  }
}

@Controller('api/dogs')
class DogsController {
  @Get('best') best() {
    return 'best';
  }
  @Get(':id') one() {
    return 'one';
  }
}

const intercepted = [];

@Module({
  imports: [TypeOrmModule.forFeature([Supplier]), SuppliersModule],
  controllers: [CatsController, ForgottenController, DogsController],
  providers: [
    BreedersService,
    {
      provide: APP_INTERCEPTOR,
      useValue: { intercept: (_context, next) => next.handle().pipe(tap((result) => intercepted.push(result))) },
    },
  ],
})
class CatsModule {
  configure(consumer) {
    const mark = (_request, response, next) => response.setHeader('X-Marked', 'yes') && next();
    consumer.apply(mark).forRoutes(DogsController);
  }
}

const JSON_TYPE = { 'content-type': 'application/json' };
let app, api, viewer;
beforeAll(async () => {
  const settings = new Settings(new Environment({ ADMIN_API_KEY: ADMIN_KEY, LOG_LEVEL: 'silent' }));
  const imports = [AppModule.forRoot(settings, await createDatabase()), CatsModule];
  app = (await Test.createTestingModule({ imports }).compile()).createNestApplication({ bodyParser: false });
  await app.listen(0, '127.0.0.1');
  atEnd(() => app.close());
  api = client(await app.getUrl());
  viewer = await api.asRole('viewer');
});

test('a handler may return text, a list, a file, a redirect or nothing', async () => {
  expect((await viewer.send('GET', '/cats?ignored=1')).text).toBe('Hello, viewer');
  expect(await api.as(null).get('/cats/open')).toEqual([1, 2]);
  const [file, away] = [await api.send('GET', '/cats/file'), await api.send('GET', '/cats/away')];
  expect([file.text, file.headers.get('content-type')]).toEqual(['a,b', 'text/csv; charset=utf-8']);
  expect([away.status, away.headers.get('location')]).toEqual([301, '/cats']);
  await api.must(204, 'DELETE', '/cats/1');
  expect(intercepted).toContain('Hello, viewer');
});

test('an HTTP exception keeps its status and message', async () => {
  expect(await api.must(404, 'GET', '/cats/missing')).toMatchObject({ code: 'not_found', detail: 'No such cat' });
  expect(await api.must(403, 'GET', '/cats/custom')).toMatchObject({ detail: 'No fish left', tins: 0 });
  await api.must(418, 'GET', '/cats/teapot');
});

test('parameters are converted and checked by pipes', async () => {
  expect(await api.get('/cats/7')).toEqual({ next: 8 });
  expect((await api.must(400, 'GET', '/cats/seven')).detail).toContain('numeric string is expected');
  expect(await api.get('/cats/named/tom?loud=true')).toEqual({ id: 'tom', loud: true });
  expect(await api.get('/cats/search?age=3')).toEqual({ age: 3 });
  expect((await api.must(400, 'GET', '/cats/search?age=0')).detail).toBe('age must not be less than 1.');
});

test("class-validator's decorators work, also beside ours and under PartialType", async () => {
  const cat = { name: ' Tom ', toys: [{ colour: 'red' }], price: '1.50' };
  expect(await api.create('/cats', cat)).toEqual({ ...cat, name: 'Tom', price: 1.5, isToy: true });
  expect(await api.must(200, 'PATCH', '/cats/1', { price: 2 })).toEqual({ price: 2, kind: 'Decimal' });
  await api.must(200, 'PATCH', '/cats/1', {});
  const bad = { toys: [{ colour: 1, size: 2, constructor: 'x' }], price: -1, owner: 'me' };
  expect((await api.must(400, 'POST', '/cats', bad)).errors).toEqual([
    { field: 'owner', message: 'is not a known field' },
    { field: 'name', message: 'must be a string' },
    { field: 'toys[0].size', message: 'is not a known field' },
    { field: 'toys[0].colour', message: 'must be a string' },
    { field: 'price', message: 'must not be negative' },
  ]);
  const { schemas } = SwaggerModule.createDocument(app, new DocumentBuilder().build()).components;
  expect(schemas.CreateCatDto).toMatchObject({ properties: { name: { example: 'Tom' }, price: { minimum: 0 } } });
});

test('a route without an access rule is closed to all but admins, and our own routes are guarded here too', async () => {
  for (const route of ['/forgotten', '/api/users']) {
    await api.as(null).must(401, 'GET', route);
    await viewer.must(403, 'GET', route);
    await api.get(route);
  }
});

test('an injected repository writes by itself, or as part of the open transaction', async () => {
  await api.create('/cats/breeders', { name: 'Kept' });
  for (const through of ['database', 'manager', 'source']) {
    expect((await api.must(409, 'POST', `/cats/breeders/${through}`)).detail).toBe('1 so far');
  }
  await api.must(500, 'POST', '/cats/breeders/serializable');
  expect((await api.send('POST', '/cats/breeders/nested')).text).toBe('2');
  expect((await api.all('/api/suppliers')).map(({ name }) => name)).toEqual(['Kept', 'Outer']);
});

test("a controller's middleware runs for each of its routes", async () => {
  for (const [route, status] of Object.entries({ best: 200, 7: 200, seven: 404 })) {
    const response = await api.open(`/api/dogs/${route}`);
    expect([response.status, response.headers.get('x-marked')]).toEqual([status, 'yes']);
  }
});

test('a number with too many digits is refused, and never becomes null', async () => {
  const { body } = await api.send('PATCH', '/cats/1', '{"weight": 45.123456789012345678}', JSON_TYPE);
  expect(body.errors).toMatchObject([{ field: 'weight' }]);
});

test('a body of null is not taken for an empty one', async () => {
  const order = await api.order([[await api.product({ quantityInStock: 1 }), 1]]);
  for (const route of [`/api/orders/${order.id}/shipments`, '/api/stocktakes', '/cats']) {
    expect((await api.must(400, 'POST', route, 'null', JSON_TYPE)).detail).toBe('body must be a JSON object.');
  }
});

test('a sort key that can be null stops the start', () => {
  const repository = Object.create(app.get(SuppliersRepository, { strict: false }));
  Object.assign(repository, { sorts: { days: 'lead_time_days' } });
  expect(() => repository.onModuleInit()).toThrow('coalesce');
});
