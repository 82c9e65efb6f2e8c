import { Injectable, type OnModuleInit } from '@nestjs/common';
import { ChangeLog } from '../platform/changes/change-log.js';
import { Settings } from '../platform/config/settings.js';
import { Database } from '../platform/database/database.js';
import type { Transaction } from '../platform/database/transaction.js';
import { Conflict, InvalidInput, UsageError } from '../platform/failures.js';
import { Currency } from '../platform/numbers/currency.js';
import { RequestContext } from '../platform/request-context.js';
import { dayOf, type TimeZone } from '../platform/validation/time.js';
import { assertNotOverridden, withOverrides } from './overrides.js';
import type { PatchStoreDto, StoreDto } from './store.dto.js';
import { StoreRepository } from './store.repository.js';

function isKnownToIntl(timeZone: string): boolean {
  try {
    return Boolean(new Intl.DateTimeFormat('en', { timeZone }));
  } catch {
    return false;
  }
}

/** The settings are not cached, so a change holds on every process from its commit on. */
@Injectable()
export class StoreSettingsService implements OnModuleInit, TimeZone {
  private readonly readByTransaction = new WeakMap<Transaction, Promise<StoreDto>>();

  constructor(
    private readonly database: Database,
    private readonly changes: ChangeLog,
    private readonly context: RequestContext,
    private readonly environment: Settings,
    private readonly store: StoreRepository,
  ) {}

  /** `CURRENCY` is stored, unlike the other overrides, because the amounts mean nothing without it. */
  async onModuleInit(): Promise<void> {
    const { currency } = this.environment;
    const stored = await this.store.readSettings();
    if (!currency || currency === stored.currency) return;
    await this.database.transaction(async () => {
      if (!(await this.lockForNewCurrency())) {
        throw new UsageError(`CURRENCY is ${currency}, but this store's data is in ${stored.currency}.`);
      }
      await this.store.update({ currency });
    });
  }

  /** A transaction reads them once, so all of its work follows the same settings. */
  get(): Promise<StoreDto> {
    const { transactionIfOpen: transaction } = this.database;
    const settings = (transaction && this.readByTransaction.get(transaction)) ?? this.read();
    if (transaction) this.readByTransaction.set(transaction, settings);
    return settings;
  }

  async currency(): Promise<Currency> {
    return Currency.of((await this.get()).currency);
  }

  /** The store's day at that moment. */
  async dayOf(time: Date): Promise<string> {
    return dayOf(time, (await this.get()).timeZone);
  }

  place(time: Date): Promise<Date> {
    return this.store.placeInTimeZone(time);
  }

  async patch(input: PatchStoreDto): Promise<void> {
    assertNotOverridden(input, this.environment);
    const timeZone = input.timeZone === undefined ? undefined : await this.resolveTimeZone(input.timeZone);
    const changesCurrency = input.currency !== undefined && input.currency !== (await this.get()).currency;
    await this.database.transaction(async () => {
      if (changesCurrency && !(await this.lockForNewCurrency())) {
        throw new Conflict(
          'currency_in_use',
          'The currency cannot change once there is an order, a purchase order or a payment.',
        );
      }
      const stored = await this.store.lockSettings();
      const before = this.context.checkIfMatch(withOverrides(stored, this.environment));
      const edited = {
        ...stored,
        ...input,
        currency: changesCurrency ? input.currency! : stored.currency,
        timeZone: timeZone ?? stored.timeZone,
        seller: { ...stored.seller, ...input.seller },
      };
      await this.store.update(edited);
      // The zone decides which lots have expired, and so what cached products show.
      const subject = edited.timeZone === stored.timeZone ? undefined : 'product:*';
      this.changes.record('store.updated', {}, { subject, before, after: withOverrides(edited, this.environment) });
    });
  }

  /** Only a server calls it, since a command may be run without the `SELLER_*` settings. */
  async noteSellerAtUpgrade(): Promise<void> {
    const { seller } = await this.get();
    await this.database.transaction(() => this.store.setSellerAtUpgradeOnce(seller));
  }

  private async read(): Promise<StoreDto> {
    return withOverrides(await this.store.readSettings(), this.environment);
  }

  /** Whether the currency may change. The lock is taken only if it may, since it holds up every order. */
  private async lockForNewCurrency(): Promise<boolean> {
    if (await this.store.hasBooks()) return false;
    await this.store.lockOutReaders();
    return !(await this.store.hasBooks());
  }

  /** Both PostgreSQL and Node work out days, so both must know the zone. */
  private async resolveTimeZone(name: string): Promise<string> {
    const zone = await this.store.findTimeZone(name);
    if (zone && isKnownToIntl(zone)) return zone;
    throw InvalidInput.of('timeZone', 'must be an IANA time zone such as Europe/Berlin');
  }
}
