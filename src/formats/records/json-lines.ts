// JSON Lines, one object a line, for page records and for labels.
import { messageOf } from '../../core/errors.js';
import type { TextInput } from '../text/blocks.js';

export type JsonRecord = Record<string, unknown>;

export const isRecord = (value: unknown): value is JsonRecord =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** A name may be written as a number. Anything else gives ''. */
export const nameIn = (value: unknown): string =>
  typeof value === 'string' ? value.trim() : Number.isSafeInteger(value) ? String(value) : '';

/** Whether some line of the text opens an object that has such a key. The first lines may be damaged. */
export const hasRecordsWith = (text: string, key: string): boolean =>
  !/^\s*[[<]/.test(text) && new RegExp(`^[ \\t]*\\{.*"(?:${key})"\\s*:`, 'm').test(text.slice(0, 1 << 16));

/** `read` returns what is wrong with a record, if anything is. */
export function eachRecord(
  input: TextInput,
  read: (record: JsonRecord, line: number) => string | undefined,
  afterBlock?: () => void,
): Promise<void> {
  return input.eachLine((bytes, start, end, line) => {
    const text = bytes.toString('utf8', start, end).trim();
    if (text === '' || text === '\x1a') return;
    const record = parse(text);
    const fault = typeof record === 'string' ? record : read(record, line);
    if (fault) input.problem(line, fault);
  }, afterBlock);
}

function parse(text: string): JsonRecord | string {
  try {
    const value: unknown = JSON.parse(text);
    return isRecord(value) ? value : 'the line is not a JSON object';
  } catch (error) {
    return `the line is not JSON (${messageOf(error)})`;
  }
}
