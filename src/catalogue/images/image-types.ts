/** How each format's first bytes look, read as Latin-1. SVG is left out because it can hold scripts. */
const SIGNATURES = {
  'image/png': (head) => head.startsWith('\x89PNG\r\n\x1a\n\0\0\0\rIHDR'),
  'image/jpeg': (head) => head.startsWith('\xff\xd8\xff'),
  'image/webp': (head) => head.startsWith('RIFF') && head.startsWith('WEBPVP8', 8),
  'image/gif': (head) => /^GIF8[79]a/.test(head),
} satisfies Record<string, (head: string) => boolean>;

export const IMAGE_TYPES = Object.keys(SIGNATURES);
export const MAX_IMAGE_BYTES = 5 * 1024 * 1024;

export function imageTypeOf(bytes: Buffer): string | undefined {
  const head = bytes.toString('latin1', 0, 16);
  return Object.entries(SIGNATURES).find(([, matches]) => matches(head))?.[0];
}
