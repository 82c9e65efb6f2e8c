import { isValidFormat } from 'numfmt';
import type { Workbook } from './workbook.js';

export interface NumberFormat {
  kind: 'general' | 'number' | 'percent' | 'date';
  code: string;
}

const MAX_CODE_LENGTH = 255;
const range = (from: number, to: number): number[] => Array.from({ length: to - from + 1 }, (_, at) => from + at);
const withCode = (code: string, ids: number[]): [number, string][] => ids.map((id) => [id, code]);

/** The formats that a workbook names only by number. Those from 27 on are dates in East Asian and Thai locales. */
const BUILT_IN = [
  ...withCode('0', [1]),
  ...withCode('0.00', [2]),
  ...withCode('#,##0', [3, 5, 6, 37, 38, 41, 42]),
  ...withCode('#,##0.00', [4, 7, 8, 39, 40, 43, 44]),
  ...withCode('0%', [9, 10, 67, 68]),
  ...withCode('yyyy', [...range(14, 22), ...range(27, 36), ...range(45, 47), ...range(50, 58), ...range(71, 81)]),
];

/** Quoted text, colours, conditions and escaped characters are only decoration. */
const DECORATION = /"[^"]*"|\[(?![hms]+\])[^\]]*\]|[\\_*].|General|Standard|G\/\p{L}+/giu;
const LABELLED_GENERAL = /General ?["\\]|(?:"|\\.) ?General/i;
const SYSTEM_DATE = /\[\$-(?:F[48]00|x-sys(?:date|time))\]/i;

function classify(code: string): NumberFormat['kind'] {
  const pattern = code.replace(DECORATION, '');
  if (pattern.includes('%')) return 'percent';
  // Each locale has letters of its own for days and years, so any letter counts where no digit is asked for.
  const hasDigits = /[#?]|(?<!s[.,]0*)0/i.test(pattern);
  if (SYSTEM_DATE.test(code) || (!hasDigits && /\p{L}/u.test(pattern)) || /[dmyh]{2}/i.test(pattern)) return 'date';
  const isShaped = hasDigits || LABELLED_GENERAL.test(code);
  return isShaped && code.length <= MAX_CODE_LENGTH && isValidFormat(code) ? 'number' : 'general';
}

/** The number format of each of the workbook's cell styles. */
export async function readFormats(workbook: Workbook): Promise<NumberFormat[]> {
  const formatOf = (code: string): NumberFormat => ({ kind: classify(code), code });
  const byId = new Map(BUILT_IN.map(([id, code]) => [id, formatOf(code)]));
  const general = formatOf('General');
  const formats: NumberFormat[] = [];
  let isInCellStyles = false;
  await workbook.read('xl/styles.xml', {
    open(name, { numFmtId, formatCode = '' }) {
      if (name === 'numFmt') byId.set(Number(numFmtId), formatOf(formatCode.slice(0, MAX_CODE_LENGTH + 1)));
      if (name === 'xf' && isInCellStyles) formats.push(byId.get(Number(numFmtId)) ?? general);
      if (name === 'cellXfs') isInCellStyles = true;
    },
    close: (name) => (isInCellStyles &&= name !== 'cellXfs'),
  });
  return formats;
}
