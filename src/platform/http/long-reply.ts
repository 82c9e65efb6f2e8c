import { etagOf } from '../etag.js';
import { JsonList } from '../paging/json-list.js';

type Part = string | JsonList<unknown>;

/** An object's JSON in pieces. A list that was too long for memory is one piece, to be read from its file. */
export function partsOf(result: object): Part[] {
  if (!Object.values(result).some((value) => value instanceof JsonList)) return [JSON.stringify(result)];
  const members = Object.entries(result).filter(([, value]) => value !== undefined);
  const parts = members.flatMap(([name, value], index) => [
    `${index === 0 ? '{' : ','}${JSON.stringify(name)}:`,
    value instanceof JsonList ? (value.json ?? (value as JsonList<unknown>)) : JSON.stringify(value),
  ]);
  return [...parts, '}'];
}

/** A JSON body that is sent from disk. */
export class LongReply {
  readonly contentType = 'application/json; charset=utf-8';

  constructor(private readonly parts: Part[]) {}

  get etag(): string {
    return etagOf(this.parts.map((part) => (typeof part === 'string' ? part : part.digest)).join(''));
  }

  get byteLength(): number {
    return this.parts.reduce(
      (sum, part) => sum + (typeof part === 'string' ? Buffer.byteLength(part) : part.byteLength),
      0,
    );
  }

  *chunks(): Generator<Buffer> {
    for (const part of this.parts) yield* typeof part === 'string' ? [Buffer.from(part)] : part.chunks();
  }
}
