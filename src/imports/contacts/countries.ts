import { createRequire } from 'node:module';
import { isISO31661Alpha2 } from 'class-validator';
import type * as Countries from 'i18n-iso-countries';
import { CellFault, type CellReader } from '../parser/cells.js';
import { simplify } from '../parser/vocabulary.js';

const OTHER_NAMES = {
  england: 'GB',
  scotland: 'GB',
  wales: 'GB',
  northernireland: 'GB',
  holland: 'NL',
  brd: 'DE',
  d: 'DE',
};

let codesByName: Map<string, string> | undefined;

/** Later entries win: a code over any name, and an English name over one in another language. */
function listNames(): Map<string, string> {
  // Loaded on first use, as it reads a file for each language.
  const countries = createRequire(import.meta.url)('i18n-iso-countries') as typeof Countries;
  const named = [...countries.getSupportedLanguages(), 'en'].flatMap((language) =>
    Object.entries(countries.getNames(language, { select: 'all' })).flatMap(([code, names]) =>
      names.map((name): [string, string] => [simplify(name), code]),
    ),
  );
  const coded = Object.entries(countries.getAlpha2Codes()).flatMap(([code, long]): [string, string][] => [
    [code.toLowerCase(), code],
    [long.toLowerCase(), code],
  ]);
  return new Map([...named, ...Object.entries(OTHER_NAMES), ...coded]);
}

/** A two-letter or three-letter code, or a name in any of some eighty languages. */
export const country: CellReader = (cell) => {
  codesByName ??= listNames();
  const code = typeof cell === 'string' ? codesByName.get(simplify(cell)) : undefined;
  if (!code || !isISO31661Alpha2(code))
    throw new CellFault('is not a known country; write its two-letter code, such as DE');
  return code;
};
