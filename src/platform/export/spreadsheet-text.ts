// The pattern is used by both JavaScript and PostgreSQL, so it keeps to the syntax that they share.
const SPACE = '[\\t-\\r \\u00a0\\u1680\\u2000-\\u200a\\u2028\\u2029\\u202f\\u205f\\u3000\\ufeff]';

const NUMBER = '0[0-9]+|[0-9]{12,}|[0-9.,]+[Ee][+-]?[0-9]+|[0-9]*[.,][0-9][0-9.,]*|[0-9]+[.,]';
const AMOUNT = '[$€£¥] ?[0-9.,]+|[0-9.,]+ ?[%$€£]|[(][0-9.,]+[)]|[0-9]{1,3}( [0-9]{3})+';
const MONTH =
  '[Jj][Aa][Nn]|[Ff][Ee][Bb]|[Mm][Aa][RrYy]|[Aa][Pp][Rr]|[Jj][Uu][NnLl]|[Aa][Uu][Gg]|[Ss][Ee][Pp]|[Oo][Cc][Tt]|[Nn][Oo][Vv]|[Dd][Ee][Cc]';
const DATE = [
  '[0-9]{1,2}([-/:][0-9]{1,2})?[-/:][0-9]{1,4}',
  '[0-9]{4}([-/][0-9]{1,2}){1,2}',
  `(${MONTH})[- ]?[0-9]{1,4}`,
  `[0-9]{1,2}[- ]?(${MONTH})`,
].join('|');
const TRUTH = '[Tt][Rr][Uu][Ee]|[Ff][Aa][Ll][Ss][Ee]';

/**
 * Text that would not survive a CSV cell: a formula, what a spreadsheet would take for a number or a date and write
 * back in another form, space that an import trims, and what an import reads as empty or as an error. It is written
 * with a leading apostrophe.
 */
export const NEEDS_APOSTROPHE = `^([=+@'"-]|${SPACE})|${SPACE}$|^(|NULL|#[A-Z/0]+[!?]?|${NUMBER}|${AMOUNT}|${DATE}|${TRUTH})$`;

const needsApostrophe = new RegExp(NEEDS_APOSTROPHE);

/** Whether the apostrophe that starts `cell` is a spreadsheet's, and not part of a name such as 'Tis the Season. */
export const hasGuardApostrophe = (cell: string): boolean =>
  cell.startsWith("'") && (needsApostrophe.test(cell.slice(1)) || /^'[\d.,]+$/.test(cell));

export const guardText = (text: string): string => (needsApostrophe.test(text) ? `'${text}` : text);

/** Without it, Excel reads a CSV file in the system's code page. */
export const BYTE_ORDER_MARK = '\uFEFF';
