// What reads are measured against: `bare` is node:http with fixed bytes, `nest` a plain controller with no middleware.
import 'reflect-metadata';
import { once } from 'node:events';
import { createServer } from 'node:http';

const { KIND, BODY, DATABASE_URL } = process.env;

function bare() {
  const headers = { 'content-type': 'application/json; charset=utf-8', 'content-length': Buffer.byteLength(BODY) };
  return createServer((_request, response) => response.writeHead(200, headers).end(BODY));
}

async function nest() {
  const { Controller, Get, Module, Param, Scope } = await import('@nestjs/common');
  const { NestFactory } = await import('@nestjs/core');
  const { DataSource } = await import('typeorm');
  const { createDataSource } = await import('../../dist/src/operations/database-setup/data-source.js');
  const { Product } = await import('../../dist/src/catalogue/products/product.entity.js');
  const { schema } = await import('../../dist/src/schema.js');

  // The same entities, on the driver's own pool and types.
  const orm = await new DataSource({
    ...createDataSource(DATABASE_URL, schema, 16).options,
    driver: undefined,
  }).initialize();
  const products = new Map([['1', JSON.parse(BODY)]]);
  class Products {
    map(id) {
      return products.get(id);
    }
    orm(id) {
      return orm.manager.findOneBy(Product, { id });
    }
  }
  class ScopedProducts {
    scoped(id) {
      return products.get(id);
    }
  }
  for (const [name, { prototype }] of Object.entries({ map: Products, orm: Products, scoped: ScopedProducts })) {
    Param('id')(prototype, name, 0);
    Get(`${name}/:id`)(prototype, name, Object.getOwnPropertyDescriptor(prototype, name));
  }
  Controller()(Products);
  Controller({ scope: Scope.REQUEST })(ScopedProducts);
  class Root {}
  Module({ controllers: [Products, ScopedProducts] })(Root);
  return (await (await NestFactory.create(Root, { logger: false })).init()).getHttpServer();
}

const server = await { bare, nest }[KIND]();
await once(server.listen(0, '127.0.0.1'), 'listening');
console.log(`serving at http://127.0.0.1:${server.address().port}`);
