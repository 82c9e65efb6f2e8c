import type { INestApplication } from '@nestjs/common';
import { DocumentBuilder, type OpenAPIObject, SwaggerModule } from '@nestjs/swagger';
import { keepOneTag, pathsInPageOrder } from './openapi-order.js';
import { placeExamples } from './platform/http/describe-endpoint.js';
import { VERSION } from './platform/installation.js';

const INTRODUCTION = `A self-hosted inventory and order API.

Choose **Authorize** and paste an API key. On an empty store, the examples succeed when they are run once each from top to
bottom. The first makes a small sample shop, so that those that delete or cancel have a spare record. Without it you can
still create a product, order it, ship it and pay.

Decimals are exact. They are written as JSON numbers, and accepted as numbers or as decimal strings. A body may repeat
the read-only fields of its resource, which are ignored; any other unknown field is refused.`;

/** The tags of each area of the business, in an order in which the examples build on each other. */
const AREAS: Record<string, Record<string, string>> = {
  Setup: {
    Store: 'Currency, time zone, tax and the seller.',
  },
  Catalogue: {
    Products: 'The catalogue, its import and its export.',
    Images: 'Pictures of products.',
  },
  Warehouse: {
    Locations: 'Places that hold stock.',
    Stock: 'The ledger.',
    Lots: 'Lots and serial numbers: expiry, blocking and tracing.',
    Labels: 'Barcodes to print.',
    Transfers: 'Stock moved between locations.',
    Stocktakes: 'Counting while selling goes on.',
  },
  Selling: {
    Customers: 'Who buys.',
    Orders: 'Placing, holding and shipping.',
    Shipping: 'Quotes, and the rate table behind them.',
    Returns: 'Goods that come back.',
    Dashboard: "A customer's page in one request.",
  },
  Billing: {
    Payments: 'Money from customers.',
    Invoices: 'Raised by shipments, and settled by payments.',
    CreditNotes: 'Raised by returns, or given without goods.',
    Refunds: 'Money paid back.',
  },
  Buying: {
    Suppliers: 'Who sells to the store.',
    PurchaseOrders: 'Buying and receiving.',
  },
  Reporting: {
    Reports: 'Valuation, sales, tax, what customers owe and what to reorder.',
    History: 'Who changed what, kept for good.',
  },
  Integrations: {
    Events: 'Every change, in order.',
    Webhooks: 'Events sent to your servers.',
  },
  Administration: {
    Access: 'Users, keys and tokens.',
    Health: 'For monitoring.',
  },
};

export function buildOpenApi(app: INestApplication): OpenAPIObject {
  const config = new DocumentBuilder()
    .setOpenAPIVersion('3.1.0')
    .setTitle('InvenTrack')
    .setDescription(INTRODUCTION)
    .setVersion(VERSION)
    .setLicense('MIT', 'https://opensource.org/license/mit')
    .addServer('/')
    .addBearerAuth({ type: 'http', scheme: 'bearer', bearerFormat: 'API key or JWT' });
  for (const [area, tags] of Object.entries(AREAS)) {
    // Swagger UI does not show `x-tagGroups`, so each description names its area.
    for (const [name, description] of Object.entries(tags)) config.addTag(name, `**${area}** · ${description}`);
  }
  config.addExtension(
    'x-tagGroups',
    Object.entries(AREAS).map(([name, tags]) => ({ name, tags: Object.keys(tags) })),
  );
  const document = SwaggerModule.createDocument(app, config.build(), {
    operationIdFactory: (controller, method) => `${controller.replace(/Controller$/, '')}_${method}`,
  });
  placeExamples(document);
  keepOneTag(document);
  return { ...document, paths: pathsInPageOrder(document) };
}

export function serveSwaggerUi(app: INestApplication): void {
  SwaggerModule.setup('docs', app, () => buildOpenApi(app), {
    jsonDocumentUrl: 'docs/openapi.json',
    raw: ['json'],
    customSiteTitle: 'InvenTrack API',
    swaggerOptions: { validatorUrl: null, filter: true },
  });
}
