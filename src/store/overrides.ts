import type { Settings } from '../platform/config/settings.js';
import { Conflict } from '../platform/failures.js';
import type { PatchStoreDto, StoreDto } from './store.dto.js';

type Overrides = Pick<Settings, 'currency' | 'paymentTermDays' | 'seller'>;

const SELLER_SETTINGS = {
  name: 'SELLER_NAME',
  address: 'SELLER_ADDRESS',
  email: 'SELLER_EMAIL',
  taxId: 'SELLER_TAX_ID',
};

/** The store's settings, with those that the environment sets in their place. */
export function withOverrides(stored: StoreDto, { currency, paymentTermDays, seller }: Overrides): StoreDto {
  return {
    ...stored,
    currency: currency ?? stored.currency,
    paymentTermDays: paymentTermDays ?? stored.paymentTermDays,
    seller: {
      name: seller.name ?? stored.seller.name,
      address: seller.address ?? stored.seller.address,
      email: seller.email ?? stored.seller.email,
      taxId: seller.taxId ?? stored.seller.taxId,
      paymentDetails: stored.seller.paymentDetails,
    },
  };
}

/** Repeating what the environment sets is allowed, so that a client can GET, edit and PATCH. */
export function assertNotOverridden(input: PatchStoreDto, overrides: Overrides): void {
  const check = (field: string, setting: string, sent: unknown, fixed: unknown): void => {
    if (fixed === undefined || sent === undefined || sent === fixed) return;
    throw new Conflict('set_by_environment', `${field} is set by ${setting}. Change or remove that setting.`, {
      errors: [{ field, message: `is set by ${setting}` }],
    });
  };
  check('currency', 'CURRENCY', input.currency, overrides.currency);
  check('paymentTermDays', 'PAYMENT_TERM_DAYS', input.paymentTermDays, overrides.paymentTermDays);
  for (const [name, setting] of Object.entries(SELLER_SETTINGS) as [keyof typeof SELLER_SETTINGS, string][]) {
    check(`seller.${name}`, setting, input.seller?.[name], overrides.seller[name]);
  }
}
