// Finds the records in one stretch of content (see stream/content.ts). A record's length is believed if another record, or the end, comes
// where it says; otherwise the record runs to the next header that can be found. So a wrong length costs no record,
// and an archive stored inside a record is not mistaken for records.
import { MAX_PAGE_BYTES } from '../html/body.js';
import type { Content } from '../stream/content.js';
import { type Dialect, MAX_HEADER_BYTES, type RecordHeader, skipLineEnds } from './dialect.js';

export interface ArchiveRecord {
  /** Where it starts in the stretch. */
  position: number;
  header: RecordHeader;
  /** Good until the next record is asked for. Of an oversized block, only the start. */
  block: Buffer;
  isOversized: boolean;
}

export const MAX_HTTP_HEAD_BYTES = 1 << 18;
export const MAX_BLOCK_BYTES = MAX_PAGE_BYTES + MAX_HTTP_HEAD_BYTES;
const SEARCH_STEP = 1 << 16;
/** Rewinding after a large length that proved wrong means decompressing the stretch again, so this is limited. */
const MAX_REWINDS = 8;
const SHOWN_URL_LENGTH = 200;

export class RecordFinder {
  private readonly content: Content;
  private readonly dialect: Dialect;
  private readonly onDamage: (position: number, cause: string) => void;
  private position = 0;
  private rewinds = 0;

  constructor(content: Content, dialect: Dialect, onDamage: (position: number, cause: string) => void) {
    this.content = content;
    this.dialect = dialect;
    this.onDamage = onDamage;
  }

  /** The next record that starts before `limit`. */
  next(limit = Number.POSITIVE_INFINITY): ArchiveRecord | undefined {
    while (this.position < limit) {
      const { position } = this;
      const bytes = this.content.view(position, MAX_HEADER_BYTES);
      if (bytes.length === 0) break;
      this.position += skipLineEnds(bytes, 0);
      if (this.position > position) continue;
      const header = this.dialect.header(bytes);
      if (!header) {
        this.position = this.search(position + 1);
        this.report(position, `${this.position - position} bytes are not a record, and are skipped`);
        continue;
      }
      const claimed = this.claimedRecord(position, header);
      const record = claimed ?? this.recoveredRecord(position, header);
      // The record in a damaged member cannot be trusted, unless only the member's last few bytes are missing.
      const isLost =
        position === this.content.sound && this.endsInDamage() && !(claimed && this.content.state === 'cut');
      if (record && !isLost) return record;
    }
    return undefined;
  }

  private claimedRecord(position: number, header: RecordHeader): ArchiveRecord | undefined {
    const { length } = header;
    if (length === undefined) return undefined;
    const isOversized = length > MAX_BLOCK_BYTES;
    if (isOversized && this.rewinds >= MAX_REWINDS) return undefined;
    const start = position + header.size;
    const head = isOversized ? Buffer.from(this.content.view(start, MAX_HTTP_HEAD_BYTES)) : undefined;
    const from = isOversized ? start + length - 1 : start;
    const end = start + length - from;
    const bytes = this.content.view(from, end + MAX_HEADER_BYTES);
    const next = skipLineEnds(bytes, end);
    if (next === bytes.length || (next < bytes.length && this.dialect.startsAt(bytes, next))) {
      this.position = from + next;
      return { position, header, block: head ?? bytes.subarray(0, length), isOversized };
    }
    if (isOversized) this.rewinds++;
    return undefined;
  }

  /** For a record whose length is wrong: it may be followed by junk, be longer or shorter, or have lost its end. */
  private recoveredRecord(position: number, header: RecordHeader): ArchiveRecord | undefined {
    const start = position + header.size;
    const claimed = header.length ?? Number.POSITIVE_INFINITY;
    // A long search moves the window past the block, which must then be copied first.
    const near = this.search(start, MAX_BLOCK_BYTES);
    const isNear = near - start <= MAX_BLOCK_BYTES;
    const held = this.content.view(start, near - start);
    const bytes = isNear
      ? held
      : Buffer.from(held.subarray(0, claimed < MAX_BLOCK_BYTES ? claimed : MAX_HTTP_HEAD_BYTES));
    this.position = isNear ? near : this.search(near);
    // Writers disagree on what the length of an ARC file's own header counts.
    if (header.type === 'filedesc') return undefined;

    const found = this.position - start;
    const { closing, url } = header;
    const closesAt = (at: number) => isNear && at >= 0 && bytes.toString('latin1', at, at + closing.length) === closing;
    const isClosed = closesAt(found - closing.length);
    const what = url ? `the record of ${url.slice(0, SHOWN_URL_LENGTH)}` : 'a record';
    if (claimed < found && (closesAt(claimed) || !isClosed)) {
      this.report(start + claimed, `${found - claimed} bytes after ${what} are not a record, and are skipped`);
      return { position, header, block: bytes.subarray(0, claimed), isOversized: claimed >= MAX_BLOCK_BYTES };
    }
    const claim = header.length === undefined ? 'has no length' : `claims ${claimed} bytes`;
    if (!isClosed || this.endsInDamage()) {
      this.report(position, `${what} ${claim} but breaks off after ${found}, and is skipped`);
      return undefined;
    }
    const length = found - closing.length;
    this.report(position, `${what} ${claim} but holds ${length}, which are read`);
    return { position, header, block: bytes.subarray(0, length), isOversized: false };
  }

  /**
   * Where the next record starts, or else the stretch ends. With `reach`, all from `from` on stays in view, and the
   * search gives up a little further than that.
   */
  private search(from: number, reach?: number): number {
    for (let searched = from; ; searched += SEARCH_STEP) {
      if (reach !== undefined && searched - from > reach) return searched;
      const kept = reach === undefined ? 0 : searched - from;
      const bytes = this.content.view(searched - kept, kept + SEARCH_STEP + MAX_HEADER_BYTES).subarray(kept);
      const found = this.dialect.find(bytes);
      if (found >= 0) return searched + found;
      if (bytes.length <= SEARCH_STEP) return searched + bytes.length;
    }
  }

  /** Whether damaged compression ends the stretch where the finder now is. */
  private endsInDamage(): boolean {
    const { state } = this.content;
    return (state === 'cut' || state === 'corrupt') && this.content.view(this.position, 1).length === 0;
  }

  /** Damaged compression has a report of its own, and its effects need no second one. */
  private report(position: number, cause: string): void {
    if (!this.endsInDamage()) this.onDamage(position, cause);
  }
}
