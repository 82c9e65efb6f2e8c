import { readFileSync } from 'node:fs';
import path from 'node:path';
import { Currency } from '../numbers/currency.js';
import { type OidcSettings, parseOrigins, parseProxies, readOidc, readTls, unlessItThrows } from './edge-settings.js';
import { Environment } from './environment.js';

const LOG_LEVELS = ['debug', 'info', 'warn', 'error', 'silent'] as const;
const LOCALHOST = /^https?:\/\/(localhost|127\.0\.0\.1|\[::1\])(:\d+)?$/;
const POSTGRES_URL = 'a URL that starts with postgres:// or postgresql://';

/** The URL of a Unix socket has a user but no host, which PostgreSQL allows and `URL` does not. */
const asPostgresUrl = (text: string): string | undefined =>
  /^postgres(ql)?:/i.test(text) && URL.canParse(text.replace('@/', '@socket/')) ? text : undefined;

const withAtSign = (text: string): string | undefined => (text.includes('@') ? text : undefined);

const FONT_SIGNATURES = ['\0\x01\0\0', 'true', 'OTTO', 'ttcf'];

function readFont(file: string): Buffer | undefined {
  const bytes = unlessItThrows(() => readFileSync(file));
  return bytes && FONT_SIGNATURES.includes(bytes.toString('latin1', 0, 4)) ? bytes : undefined;
}

/** Every setting, checked once at start. docs/settings.md describes them. */
export class Settings {
  readonly isProduction: boolean;
  readonly host: string;
  readonly port: number;
  readonly swagger: boolean;
  readonly logLevel: (typeof LOG_LEVELS)[number];

  readonly databaseUrl?: string;
  readonly databaseReadUrl?: string;
  readonly databasePoolSize: number;
  readonly dataDir: string;

  readonly tls?: { cert: Buffer; key: Buffer };
  /** A number of proxies, or their addresses. */
  readonly trustProxy?: number | string[];
  readonly httpsRedirect: boolean;
  readonly corsOrigins: (string | RegExp)[];
  readonly rateLimitPerMinute: number;

  readonly adminApiKey?: string;
  readonly oidc?: OidcSettings;

  readonly runJobs: boolean;
  readonly webhookAllowPrivate: boolean;
  readonly mail?: { smtpUrl: string; from: string; lowStockTo: string };

  /** These three win over the store's own settings, where they are set. */
  readonly currency?: string;
  readonly paymentTermDays?: number;
  readonly seller: { name?: string; address?: string; email?: string; taxId?: string };
  readonly pdfFont?: Buffer;
  readonly easyPost?: { apiKey: string; baseUrl: string };

  constructor(env: Environment = Environment.load()) {
    this.isProduction = env.text('NODE_ENV') === 'production';
    this.host = env.text('HOST') ?? '127.0.0.1';
    this.port = env.integer('PORT', 0, 65_535) ?? 3000;
    this.swagger = env.flag('SWAGGER') ?? !this.isProduction;
    this.logLevel = env.oneOf('LOG_LEVEL', LOG_LEVELS) ?? 'info';

    this.databaseUrl = env.parsed('DATABASE_URL', POSTGRES_URL, asPostgresUrl);
    this.databaseReadUrl = env.parsed('DATABASE_READ_URL', POSTGRES_URL, asPostgresUrl);
    this.databasePoolSize = env.integer('DATABASE_POOL_SIZE', 4, 200) ?? 16;
    this.dataDir = path.resolve(env.text('DATA_DIR') ?? 'data');

    this.adminApiKey = env.parsed('ADMIN_API_KEY', '24 or more ASCII characters without spaces', (text) =>
      /^[!-~]{24,}$/.test(text) ? text : undefined,
    );

    this.oidc = readOidc(env);

    this.tls = readTls(env);
    this.trustProxy = env.parsed('TRUST_PROXY', 'a number of proxies, or a list of their addresses', parseProxies);
    this.httpsRedirect = env.flag('HTTPS_REDIRECT') ?? (this.isProduction && Boolean(this.trustProxy));
    this.corsOrigins =
      env.parsed('CORS_ORIGINS', 'a list of origins such as https://shop.example', parseOrigins) ??
      (this.isProduction ? [] : [LOCALHOST]);
    this.rateLimitPerMinute = env.integer('RATE_LIMIT_PER_MINUTE', 0, 100_000_000) ?? 30_000;

    this.runJobs = env.flag('RUN_JOBS') ?? true;
    this.webhookAllowPrivate = env.flag('WEBHOOK_ALLOW_PRIVATE') ?? false;
    const smtpUrl = env.url('SMTP_URL', ['smtp', 'smtps']);
    const from = env.parsed('MAIL_FROM', 'an email address', withAtSign) ?? 'inventrack@localhost';
    const lowStockTo = env.parsed('LOW_STOCK_EMAIL', 'a list of email addresses', withAtSign) ?? from;
    this.mail = smtpUrl ? { smtpUrl, from, lowStockTo } : undefined;

    this.currency = env.parsed('CURRENCY', 'an ISO 4217 code such as EUR', (code) => Currency.find(code)?.code);
    this.paymentTermDays = env.integer('PAYMENT_TERM_DAYS', 0, 365);

    this.seller = {
      name: env.text('SELLER_NAME'),
      address: env.text('SELLER_ADDRESS')?.replace(/\s*(?:\||\n|\\n)\s*/g, '\n'),
      email: env.text('SELLER_EMAIL'),
      taxId: env.text('SELLER_TAX_ID'),
    };
    this.pdfFont = env.parsed('PDF_FONT', 'the path of a readable .ttf, .otf or .ttc file', readFont);
    const apiKey = env.text('EASYPOST_API_KEY');
    const baseUrl = env.url('EASYPOST_BASE_URL', ['https', 'http']) ?? 'https://api.easypost.com';
    this.easyPost = apiKey ? { apiKey, baseUrl: baseUrl.replace(/\/$/, '') } : undefined;

    env.assertValid();
  }
}
