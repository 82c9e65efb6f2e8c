import type { INestApplication } from '@nestjs/common';
import { DocumentBuilder, type OpenAPIObject, SwaggerModule } from '@nestjs/swagger';
import { placeExamples } from './platform/http/describe-endpoint.js';
import { VERSION } from './platform/installation.js';

const INTRODUCTION = `A self-hosted inventory and order API.

Choose **Authorize** and paste an API key. The examples refer to records with id 1: create a product first, or run
\`inventrack seed\`.

Decimals are exact. They are written as JSON numbers, and accepted as numbers or as decimal strings. A body may repeat
the read-only fields of its resource, which are ignored; any other unknown field is refused.`;

/** In an order in which the examples build on each other. */
const TAGS = {
  Store: 'Currency, time zone, tax and the seller.',
  Products: 'The catalogue, its import and its export.',
  Images: 'Pictures of products.',
  Locations: 'Places that hold stock.',
  Stock: 'The ledger.',
  Lots: 'Lots and serial numbers: expiry, blocking and tracing.',
  Labels: 'Barcodes to print.',
  Transfers: 'Stock moved between locations.',
  Stocktakes: 'Counting while selling goes on.',
  Customers: 'Who buys.',
  Orders: 'Placing, holding and shipping.',
  Shipping: 'Quotes, and the rate table behind them.',
  Payments: 'Money from customers.',
  Invoices: 'Raised by shipments, and settled by payments.',
  Returns: 'Goods that come back.',
  CreditNotes: 'Raised by returns, or given without goods.',
  Refunds: 'Money paid back.',
  Dashboard: "A customer's page in one request.",
  Suppliers: 'Who sells to the store.',
  PurchaseOrders: 'Buying and receiving.',
  Reports: 'Valuation, sales, tax, what customers owe and what to reorder.',
  Events: 'Every change, in order.',
  History: 'Who changed what, kept for good.',
  Webhooks: 'Events sent to your servers.',
  Access: 'Users, keys and tokens.',
  Health: 'For monitoring.',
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
  for (const [name, description] of Object.entries(TAGS)) config.addTag(name, description);
  const document = SwaggerModule.createDocument(app, config.build(), {
    operationIdFactory: (controller, method) => `${controller.replace(/Controller$/, '')}_${method}`,
  });
  placeExamples(document);
  return document;
}

export function serveSwaggerUi(app: INestApplication): void {
  SwaggerModule.setup('docs', app, () => buildOpenApi(app), {
    jsonDocumentUrl: 'docs/openapi.json',
    raw: ['json'],
    customSiteTitle: 'InvenTrack API',
    swaggerOptions: { validatorUrl: null, filter: true },
  });
}
