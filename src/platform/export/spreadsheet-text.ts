// The pattern is used by both JavaScript and PostgreSQL, so it keeps to the syntax that they share.
const SPACE = '[\\t-\\r \\u00a0\\u1680\\u2000-\\u200a\\u2028\\u2029\\u202f\\u205f\\u3000\\ufeff]';

const NUMBER = '0[0-9]+|[0-9]{12,}|[0-9.,]+[Ee][+-]?[0-9]+|[0-9]*[.,][0-9][0-9.,]*|[0-9]+[.,]';
const AMOUNT = '[$€£¥] ?[0-9.,]+|[0-9.,]+ ?[%$€£+-]|[(][0-9.,]+[)]|[0-9]{1,3}( [0-9]{3})+|[0-9]+ [0-9]+/[0-9]+';
const DAY = '[0-9]{1,2}([-/:][0-9]{1,2})?[-/:][0-9]{1,4}|[0-9]{4}([-/][0-9]{1,2}){1,2}';
const DATE = `${DAY}|[0-9][0-9./-]+[T ][0-9]+:[0-9:.,]+`;

/** What makes a date or a time of the digits beside it, in English, German, French, Spanish, Italian, Dutch and Portuguese. */
export const DATE_WORDS = `am pm
  jan feb mar apr may jun jul aug sep sept oct nov dec january february march april june july august september october
  november december jän mär mrz mai okt dez januar februar märz juni juli oktober dezember janv févr mars avr juin juil
  août déc janvier février avril juillet septembre octobre novembre décembre ene abr ago dic enero febrero marzo abril
  mayo junio julio agosto septiembre octubre noviembre diciembre gen mag giu lug set ott gennaio febbraio aprile maggio
  giugno luglio settembre ottobre dicembre mrt mei januari februari maart augustus fev out janeiro fevereiro março maio
  junho julho setembro outubro novembro dezembro`.split(/\s+/);
export const TRUTH_WORDS = 'true false wahr falsch vrai faux verdadero falso vero waar onwaar verdadeiro'.split(' ');
export const AROUND_WORD = '0123456789 .,:/-';
export const MAX_DATE_LENGTH = 30;

/**
 * Text that would not survive a CSV cell: a formula, what a spreadsheet would take for a number or a date and write
 * back in another form, space that an import trims, and what an import reads as empty or as an error. It is written
 * with a leading apostrophe.
 */
export const NEEDS_APOSTROPHE = `^([=+@'"-]|${SPACE})|${SPACE}$|^(|NULL|#[A-Z/0]+[!?]?|${NUMBER}|${AMOUNT}|${DATE})$`;

const PATTERN = new RegExp(NEEDS_APOSTROPHE);
const WORD_AMONG_DIGITS = new RegExp(`^[${AROUND_WORD}]*([^${AROUND_WORD}]+)[${AROUND_WORD}]*$`);

function needsApostrophe(text: string): boolean {
  if (PATTERN.test(text)) return true;
  if (text.length > MAX_DATE_LENGTH) return false;
  const lower = text.toLowerCase();
  return (
    TRUTH_WORDS.includes(lower) || (/\d/.test(text) && DATE_WORDS.includes(WORD_AMONG_DIGITS.exec(lower)?.[1] ?? ''))
  );
}

/** Whether the apostrophe that starts `cell` is a spreadsheet's, and not part of a name such as 'Tis the Season. */
export const hasGuardApostrophe = (cell: string): boolean =>
  cell.startsWith("'") && (needsApostrophe(cell.slice(1)) || /^'[\d.,]+$/.test(cell));

export const guardText = (text: string): string => (needsApostrophe(text) ? `'${text}` : text);

/** Without it, Excel reads a CSV file in the system's code page. */
export const BYTE_ORDER_MARK = '\uFEFF';
