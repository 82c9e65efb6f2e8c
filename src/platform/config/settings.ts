import path from 'node:path';
import { Currency } from '../numbers/currency.js';
import { Environment } from './environment.js';

const LOG_LEVELS = ['debug', 'info', 'warn', 'error', 'silent'] as const;
const POSTGRES = ['postgres', 'postgresql'];

/** Every setting, checked once at start. docs/settings.md describes them. */
export class Settings {
  readonly isProduction: boolean;
  readonly host: string;
  readonly port: number;
  readonly swagger: boolean;
  readonly logLevel: (typeof LOG_LEVELS)[number];

  readonly databaseUrl?: string;
  readonly databasePoolSize: number;
  readonly dataDir: string;

  readonly adminApiKey?: string;

  readonly currency: Currency;
  readonly paymentTermDays: number;

  constructor(env: Environment = Environment.load()) {
    this.isProduction = env.text('NODE_ENV') === 'production';
    this.host = env.text('HOST') ?? '127.0.0.1';
    this.port = env.integer('PORT', 0, 65_535) ?? 3000;
    this.swagger = env.flag('SWAGGER') ?? !this.isProduction;
    this.logLevel = env.oneOf('LOG_LEVEL', LOG_LEVELS) ?? 'info';

    this.databaseUrl = env.url('DATABASE_URL', POSTGRES);
    this.databasePoolSize = env.integer('DATABASE_POOL_SIZE', 4, 200) ?? 16;
    this.dataDir = path.resolve(env.text('DATA_DIR') ?? 'data');

    this.adminApiKey = env.parsed('ADMIN_API_KEY', '24 or more ASCII characters without spaces', (text) =>
      /^[!-~]{24,}$/.test(text) ? text : undefined,
    );

    this.currency =
      env.parsed('CURRENCY', 'an ISO 4217 code such as EUR', (code) => Currency.find(code)) ?? Currency.find('USD')!;
    this.paymentTermDays = env.integer('PAYMENT_TERM_DAYS', 0, 365) ?? 30;

    env.assertValid();
  }
}
