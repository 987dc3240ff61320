// The `Name: value` lines at the head of a WARC record or an HTTP message. Lines may end in LF, CR LF or CR CR LF.

export interface Head {
  firstLine: string;
  /** In the order of the names asked for, read as Latin-1. Repeats are joined by line feeds, the last one first. */
  values: (string | undefined)[];
  /** The head as far as it was looked at, and how much of that is the head. */
  text: string;
  size: number;
}

/** Most heads are this short, so no more is made a string at first. */
const USUAL_BYTES = 768;
const CR = 0x0d;
const TAB = 0x09;
const SPACE = 0x20;

export class HeadReader {
  private readonly names: string[];
  private readonly isNameLength: Uint8Array;
  private readonly bodyStart: string;

  /** `names` are in lower case. A line that opens with `bodyStart` ends a head that lacks its blank line. */
  constructor(names: string[], bodyStart: string) {
    this.names = names;
    this.isNameLength = Uint8Array.from({ length: 64 }, (_, length) =>
      Number(names.some((name) => name.length === length)),
    );
    this.bodyStart = bodyStart;
  }

  /** Nothing if the head does not end within `limit` bytes. With `mayEndBytes`, the end of `bytes` ends it too. */
  read(bytes: Buffer, limit: number, mayEndBytes = false): Head | undefined {
    for (let length = USUAL_BYTES; ; length *= 4) {
      const text = bytes.toString('latin1', 0, Math.min(length, limit));
      const isAll = text.length === bytes.length;
      const head = this.parse(isAll && mayEndBytes ? `${text}\n\n` : text);
      if (head || isAll || length >= limit) return head;
    }
  }

  private parse(text: string): Head | undefined {
    const values = new Array<string | undefined>(this.names.length);
    const firstEnd = text.indexOf('\n');
    let field = -1;
    for (let start = firstEnd + 1, end = firstEnd; end >= 0; start = end + 1) {
      end = text.indexOf('\n', start);
      let at = start;
      while (text.charCodeAt(at) === CR) at++;
      if (at === end || text.startsWith(this.bodyStart, start)) {
        return { firstLine: text.slice(0, firstEnd), values, text, size: at === end ? end + 1 : start };
      }
      if (end < 0) break;
      const first = text.charCodeAt(start);
      if (first === SPACE || first === TAB) {
        if (field >= 0) values[field] = `${values[field]} ${trimmed(text, start, end)}`.trimStart();
        continue;
      }
      const colon = text.indexOf(':', start);
      const mayBeWanted = colon > start && colon < end && this.isNameLength[colon - start] === 1;
      field = mayBeWanted ? this.names.indexOf(text.slice(start, colon).toLowerCase()) : -1;
      if (field < 0) continue;
      const value = trimmed(text, colon + 1, end);
      values[field] = values[field] === undefined ? value : `${value}\n${values[field]}`;
    }
    return undefined;
  }
}

/** Unlike `trim`, this keeps the byte A0, which may be the end of a character in UTF-8. */
function trimmed(text: string, start: number, end: number): string {
  let from = start;
  let to = end;
  while (from < to && text.charCodeAt(from) <= SPACE) from++;
  while (to > from && text.charCodeAt(to - 1) <= SPACE) to--;
  return text.slice(from, to);
}

/** Of a field that may be repeated, the value that came first. */
export const firstValue = (value: string): string =>
  value.includes('\n') ? value.slice(value.lastIndexOf('\n') + 1) : value;
