import { getManyValues, isMany, none } from 'stream-chain/defs.js';
import Assembler from 'stream-json/core/assembler.js';
import { jsonParser, type Token } from 'stream-json/core/parser.js';
import { messageOf } from '../../platform/failures.js';
import { isRecord, MAX_JSON_DEPTH, parseExactJson, survivesDouble } from '../../platform/numbers/exact-json.js';
import { assertNarrow } from './table.js';
import { FileFault, MAX_ROW_CHARACTERS, type Source, type SourceRow } from './types.js';

interface Item {
  line: number;
  value: unknown;
}

/** An object that gets to a list of objects before it has shown a record's own keys. */
const WRAPPER = /^\s*\{(?:(?!"(?:sku|price|email)")[^])*?:\s*\[\s*\{/i;
const ONE_TO_A_LINE = /^\s*\{.*\}\s*[\r\n]\s*\{/;
const tooLarge = (line: number): FileFault =>
  new FileFault('row_too_large', `A row has more than ${MAX_ROW_CHARACTERS} characters.`, line);

export const looksLikeJson = (start: string): boolean => /^\s*(\[\s*(\{|\]\s*$)|\{\s*["}])/.test(start);

async function* readLines(text: AsyncIterable<string>): AsyncGenerator<Item[]> {
  let rest = '';
  let line = 0;
  const parseLine = (json: string): Item | [] => {
    line++;
    if (json.trim() === '') return [];
    try {
      return { line, value: parseExactJson(json) };
    } catch (error) {
      return { line, value: new SyntaxError(`The line is not valid JSON: ${messageOf(error)}.`) };
    }
  };
  for await (const chunk of text) {
    const lines = (rest + chunk).split(/\r?\n|\r(?=.)/);
    rest = lines.pop() ?? '';
    if (rest.length > MAX_ROW_CHARACTERS) throw tooLarge(line + lines.length + 1);
    yield lines.flatMap(parseLine);
  }
  yield [rest].flatMap(parseLine);
}

class ExactAssembler extends Assembler {
  override numberValue(literal: string): void {
    super.numberValue(survivesDouble(literal) ? literal : 'Infinity');
  }
}

/** The objects of the document's list of objects, or with `isList` false its top-level objects. `line` counts them. */
async function* readDocument(text: AsyncIterable<string>, isList: boolean): AsyncGenerator<Item[]> {
  const tokenize = jsonParser({ streamValues: false, jsonStreaming: true, maxDepth: MAX_JSON_DEPTH });
  const assembler = new ExactAssembler();
  let place = isList ? 'before' : 'inside';
  let previous = '';
  let line = 1;
  let sinceLastItem = 0;

  function take(token: Token): Item | [] {
    const opensList = previous === 'startArray' && token.name === 'startObject';
    previous = token.name;
    if (opensList && place === 'after')
      throw new FileFault('malformed_file', 'The file holds more than one list of objects.');
    if (opensList) place = 'inside';
    if (place === 'inside' && assembler.done && token.name === 'endArray') {
      place = 'after';
    } else if (place === 'inside' && assembler.consume(token).done) {
      sinceLastItem = 0;
      return { line: line++, value: assembler.current };
    }
    return [];
  }
  function feed(chunk: string | typeof none): Item[] {
    try {
      const tokens = tokenize(chunk as string);
      return isMany(tokens) ? getManyValues(tokens).flatMap(take) : [];
    } catch (error) {
      if (error instanceof FileFault) throw error;
      throw new FileFault('malformed_file', `The file is not valid JSON: ${messageOf(error)}.`, line);
    }
  }

  for await (const chunk of text) {
    if ((sinceLastItem += chunk.length) > MAX_ROW_CHARACTERS) throw tooLarge(line);
    yield feed(chunk);
  }
  yield feed(none);
}

/** Each object is a row under a header of its own keys. */
async function* asRows(batches: AsyncIterable<Item[]>): AsyncGenerator<SourceRow[]> {
  let header: string[] = [];
  for await (const items of batches) {
    yield items.map(({ line, value }) => {
      if (!isRecord(value) || value instanceof Error || Object.keys(value).length === 0) {
        return {
          line,
          header,
          cells: [],
          fault: value instanceof Error ? value.message : 'The row is not an object with keys.',
        };
      }
      const keys = Object.keys(value);
      if (keys.length !== header.length || keys.some((key, index) => key !== header[index])) header = keys;
      const row = { line, header, cells: Object.values(value) };
      assertNarrow(row);
      return row;
    });
  }
}

/** An array, an object that wraps one, objects one to a line, or indented objects one after another. */
export function jsonSource(text: AsyncIterable<string>, start: string): Source {
  const isList = /^\s*\[/.test(start) || (!ONE_TO_A_LINE.test(start) && WRAPPER.test(start));
  const isIndented = /^\s*\{[ \t]*[\r\n]/.test(start);
  return { isJson: true, batches: asRows(isList || isIndented ? readDocument(text, isList) : readLines(text)) };
}
