/** For a text field that states no limit of its own. */
export const MAX_TEXT = 200;

/** What keeps a value from being stored as text, if anything. */
export function findTextFault(text: unknown, max: number, filled = false): string | undefined {
  if (typeof text !== 'string') return 'must be text';
  if (filled && text.trim() === '') return 'must not be blank';
  if (text.length > max && [...text].length > max) return `must have at most ${max} characters`;
  if (text.includes('\0')) return 'must not contain a NUL character';
  return text.isWellFormed() ? undefined : 'must not contain half a surrogate pair';
}
