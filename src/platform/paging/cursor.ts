import { InvalidInput } from '../failures.js';

/** The last row of a page, in the order that the page had. */
export interface Cursor {
  sort: string;
  value: string;
  id: number;
}

export const brokenCursor = (): InvalidInput => InvalidInput.of('cursor', 'is not a nextCursor of this list');

export function encodeCursor({ sort, value, id }: Cursor): string {
  return Buffer.from(JSON.stringify([sort, value, id])).toString('base64url');
}

export function decodeCursor(text: string): Cursor {
  let parts: unknown;
  try {
    parts = JSON.parse(Buffer.from(text, 'base64url').toString());
  } catch {
    throw brokenCursor();
  }
  const [sort, value, id] = Array.isArray(parts) ? (parts as unknown[]) : [];
  if (typeof sort !== 'string' || typeof value !== 'string' || !Number.isSafeInteger(id)) throw brokenCursor();
  return { sort, value, id: id as number };
}

/** The cursor that a request continues from, if it names one. */
export function cursorOf(query: { cursor?: string; page?: number }): Cursor | undefined {
  if (query.cursor === undefined) return undefined;
  const cursor = decodeCursor(query.cursor);
  if (query.page !== undefined) throw InvalidInput.of('cursor', 'cannot be combined with page');
  return cursor;
}
