// What the table formats are given: typed columns, and rows of plain values.

export type Cell = string | number | boolean | undefined;

export type Columns = Record<string, 'text' | 'integer' | 'number' | 'boolean'>;

export type Row = Record<string, Cell>;

/** The bytes of a file, in order. A chunk is good only until the next is asked for. */
export type Chunks = Iterable<Uint8Array>;

/** A format in which each row is a line of text. */
export interface LineFormat {
  readonly head: string;
  /** Stands between two lines, each of which has its own end. */
  readonly between: string;
  readonly tail: string;
  line(row: object): string;
  /** The text before, between and after the first two cells, in a row that has no others; and one such cell. */
  readonly aroundPair: [string, string, string];
  cell(value: string): string;
}

export const CHUNK_BYTES = 1 << 18;

/** Joins small pieces of text, so that they are written in few calls. */
export function* chunked(pieces: Iterable<string>): Chunks {
  let text = '';
  for (const piece of pieces) {
    text += piece;
    if (text.length < CHUNK_BYTES) continue;
    yield Buffer.from(text);
    text = '';
  }
  yield Buffer.from(text);
}

export function* linesOf(rows: Iterable<object>, format: LineFormat): Generator<string> {
  let between = '';
  yield format.head;
  for (const row of rows) {
    yield between + format.line(row);
    between = format.between;
  }
  yield format.tail;
}
