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
  republicofireland: 'IE',
  // ISO 3166 gives the bare name to the smaller of the two.
  congo: 'CG',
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

function codeOf(name: string): string | undefined {
  codesByName ??= listNames();
  return codesByName.get(simplify(name));
}

/** Such as `United States (US)`, whose halves must agree. */
function codeOfBoth(text: string): string | undefined {
  const [first, second] = text.split(/\(| [-–/] /, 2).map(codeOf);
  return first === second ? first : undefined;
}

/** A two-letter or three-letter code, or a name in any of some eighty languages. */
export const country: CellReader = (cell) => {
  const code = typeof cell === 'string' ? (codeOf(cell) ?? codeOfBoth(cell)) : undefined;
  if (!code || !isISO31661Alpha2(code))
    throw new CellFault('is not a known country; write its two-letter code, such as DE');
  return code;
};
