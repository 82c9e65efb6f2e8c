import { inWords } from '../common/format';

// The API's messages name its fields and options. These say the same in the words of the forms.
const REWORDINGS: [RegExp, string | ((found: string) => string)][] = [
  [/Send lots: .*/, 'Add them to the form.'],
  [/: GET \/api\/\S+/, '.'],
  [/must not be null|is required/g, 'is needed'],
  [/\bline1\b/g, 'street'],
  [/\b(?:seller\.|address\.|shippingAddress\.|lines\[\d+\]\.)+/g, ''],
  [
    /\b(?:discount|shipping|location|customer|product|unit|tax|quantity|allow|expires|extra|sale|reorder)[A-Z]\w+/g,
    (name) => inWords(name.replace(/Id$/, '')).toLowerCase(),
  ],
];

export function reworded(message: string): string {
  return REWORDINGS.reduce(
    (text, [pattern, words]) => text.replace(pattern, (found) => (typeof words === 'string' ? words : words(found))),
    message,
  );
}
