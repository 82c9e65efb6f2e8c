import { looksLikeNumber } from '../parser/numbers.js';
import type { Cell } from '../parser/types.js';
import type { Suspicion } from '../parser/unused-columns.js';

const DIALLED = /^'?(?:\+|\(?0)\d[\d ()/-]{7,}$/;

const matches =
  (pattern: RegExp) =>
  (value: Cell): boolean =>
    typeof value === 'string' && pattern.test(value);
const areEmails = (values: Cell[]): boolean => values.some(matches(/^\S+@\S+$/));

export const NO_EMAIL: Suspicion = {
  field: 'email',
  outcome: 'No email address was read',
  word: /mail/,
  allows: areEmails,
  suggests: areEmails,
};

export const NO_REFERENCE: Suspicion = {
  field: 'reference',
  outcome: 'No reference was read',
  word: /^(?:id|no|nr|number|nummer|code|ref|account)$/,
  allows: (values) => new Set(values).size === values.length && values.length > 1,
  suggests: () => false,
};

export const NO_PHONE: Suspicion = {
  field: 'phone',
  outcome: 'No phone number was read',
  word: /phone|^tel|^tlf$|^mobi|^cell$|^gsm$/,
  allows: (values) => values.some((value) => typeof value === 'number' || matches(/\d{3}/)(value)),
  suggests: (values, words) => !words.includes('fax') && values.every(matches(DIALLED)),
};

export const NO_STREET: Suspicion = {
  field: 'line1',
  outcome: 'No address was read',
  word: /^add?res|street|^straat$|^ulica$|^endereco$/,
  allows: (values) => !areEmails(values) && values.some(matches(/\p{L}.* |\d \p{L}/u)),
  suggests: () => false,
};

export const NO_LEAD_TIME: Suspicion = {
  field: 'leadTimeDays',
  outcome: 'No lead time was read',
  word: /^lead|^deliver|^liefer|^lever|^delai/,
  allows: (values) => values.some((value) => looksLikeNumber(value) || matches(/^\d/)(value)),
  suggests: () => false,
};
