// The values of a JSON Lines file, or the elements of one JSON array, read in bounded memory.
import { messageOf } from '../../core/errors.js';
import type { TextInput } from '../text/blocks.js';

export type JsonRecord = Record<string, unknown>;

export interface JsonValue {
  value: unknown;
  line: number;
}

const MAX_VALUE_LENGTH = 64 << 20;

export const isRecord = (value: unknown): value is JsonRecord =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** A name may be written as a number. Anything else gives ''. */
export const nameIn = (value: unknown): string =>
  typeof value === 'string' ? value.trim() : Number.isSafeInteger(value) ? String(value) : '';

/** Whether some line of the text opens an object that has such a key. The first lines may be damaged. */
export const hasRecordsWith = (text: string, key: string): boolean =>
  !/^\s*[[<]/.test(text) && new RegExp(`^[ \\t]*\\{.*"(?:${key})"\\s*:`, 'm').test(text.slice(0, 1 << 16));

/** An array of objects or of rows. */
export const isJsonArray = (text: string): boolean => /^\s*\[\s*(?:\{\s*["}]|\[\s*["\d])/.test(text);

/** Finds where the objects and arrays inside an array end, by counting the brackets that are not in strings. */
class ArraySplitter {
  depth = 0;
  pending = '';
  private isInString = false;
  private isEscaped = false;

  /** Yields each element that ends in this piece of the text, and the place where it ends. */
  *split(piece: string): Generator<[element: string, end: number]> {
    let start = 0;
    for (let at = 0; at < piece.length; at++) {
      const character = piece[at];
      if (this.isEscaped) this.isEscaped = false;
      else if (character === '"') this.isInString = !this.isInString;
      else if (this.isInString) this.isEscaped = character === '\\';
      else if (character === '{' || character === '[') {
        if (++this.depth === 2) start = at;
      } else if ((character === '}' || character === ']') && --this.depth === 1) {
        yield [this.pending + piece.slice(start, at + 1), at];
        this.pending = '';
      }
    }
    if (this.depth > 1 && this.pending.length < MAX_VALUE_LENGTH) this.pending += piece.slice(start);
  }
}

/** The sound values at the start of a file. */
export function firstValues(text: string): unknown[] {
  const texts = isJsonArray(text)
    ? Array.from(new ArraySplitter().split(text), ([each]) => each)
    : text.split(/[\r\n]+/);
  return texts.flatMap((each) => {
    try {
      return /^\s*[[{]/.test(each) ? [JSON.parse(each)] : [];
    } catch {
      return [];
    }
  });
}

/** Yields the values in batches, and reports those that are not JSON. */
export async function* jsonValues(input: TextInput, isArray: boolean): AsyncIterable<JsonValue[]> {
  let batch: JsonValue[] = [];
  const add = (text: string, line: number) => {
    try {
      batch.push({ value: JSON.parse(text), line });
    } catch (error) {
      input.problem(line, `the ${isArray ? 'element' : 'line'} is not JSON (${messageOf(error)})`);
    }
  };
  if (isArray) {
    const splitter = new ArraySplitter();
    for await (const piece of input.pieces()) {
      for (const [text, end] of splitter.split(piece)) add(text, input.lineAt(end));
      yield batch;
      batch = [];
    }
    if (splitter.depth !== 0) input.problem(input.block.line, 'the file ends before its JSON array does');
    return;
  }
  for await (const block of input.blocks()) {
    block.eachLine((bytes, start, end, line) => {
      const text = bytes.toString('utf8', start, end).trim();
      if (text !== '' && text !== '\x1a') add(text, line);
    });
    yield batch;
    batch = [];
  }
}

/** `read` returns what is wrong with a record, if anything is. */
export async function eachRecord(
  input: TextInput,
  isArray: boolean,
  read: (record: JsonRecord, line: number) => string | undefined,
  afterBatch?: () => void,
): Promise<void> {
  for await (const batch of jsonValues(input, isArray)) {
    for (const { value, line } of batch) {
      const fault = isRecord(value) ? read(value, line) : `the ${isArray ? 'element' : 'line'} is not a JSON object`;
      if (fault) input.problem(line, fault);
    }
    afterBatch?.();
  }
}
