// Hands rows of links to the sink. Rows with anchor text or a `rel` are gathered into a record for each source.
import type { Name, Sink } from '../sink.js';

const NO_RECORD = -1;

export class LinkWriter {
  private readonly sink: Sink;
  private source: Name = NO_RECORD;

  constructor(sink: Sink) {
    this.sink = sink;
  }

  /** The anchor is the UTF-8 `bytes[start, end)`. */
  add(source: Name, target: Name, marks: number, bytes: Uint8Array, start: number, end: number): void {
    if (marks === 0 && start === end) {
      this.sink.link(source, target);
      return;
    }
    if (source !== this.source) this.close();
    this.source = source;
    this.sink.linkWithAnchor(target, marks, bytes, start, end);
  }

  /** Call before any other record is made, and at the end. */
  close(): void {
    if (this.source !== NO_RECORD) this.sink.describe(this.source);
    this.source = NO_RECORD;
  }

  /** As `Sink.rest`. */
  rest(): boolean {
    this.close();
    return this.sink.rest();
  }
}
