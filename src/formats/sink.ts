// What a reader hands its findings to. Readers pass names as they found them (links made absolute); the sink
// normalises each distinct name once.
import type { ArchiveRecord } from './archive/records.js';

/** A page's name, as a number that is good until `rest` returns true. */
export type Name = number;

/** How the records of an archive refer to each other. */
export interface RecordIds {
  id?: string;
  /** The other half of a request and its response. */
  concurrentTo?: string;
}

export interface RedirectDetails extends RecordIds {
  isTemporary?: boolean;
  /** Of a page that redirects by its content, which a revisit may repeat. */
  digest?: string;
}

export interface RevisitDetails extends RecordIds {
  /** The original's URL, id and date. */
  originalUrl?: string;
  refersTo?: string;
  refersToDate?: number;
  /** The server said that the page had not changed, whatever the digest is. */
  isNotModified?: boolean;
}

export interface Capture extends RecordIds {
  /** Milliseconds since 1970. Of a page's dated captures the latest wins; undated ones add up. */
  date?: number;
  /** UTF-8 without markup. Give an empty title or text if the page has none, and nothing if the format has none. */
  title?: Uint8Array;
  text?: Uint8Array;
  /** Whether the format holds the page's links at all; WET does not. */
  hasLinks: boolean;
  /** The archive's digest of the payload, by which a revisit finds this capture. */
  digest?: string;
  /** The page soon takes its reader on to this one, and counts as a redirect if that is captured. */
  forwardsTo?: Name;
}

/** Links of a page, in document order. The arrays may be longer than `count` needs. */
export interface LinkBatch {
  count: number;
  /** Absolute URLs, in ASCII. */
  readonly urls: Buffer;
  /** For each link, the start and end of its URL. */
  readonly bounds: Int32Array;
  /** For each link, its MARKS bits and the start and end of its anchor in the text. */
  readonly details: Uint32Array;
}

export interface Sink {
  name(text: string): Name;
  /** The same for UTF-8 bytes, which makes no string. Reuse one buffer for many calls. */
  nameAt(bytes: Uint8Array, start: number, end: number): Name;
  /** The same for a whole number of 0 or more. */
  number(value: number): Name;

  /** Whether the user's filters take what has this date, name and payload digest. What they refuse is counted here. */
  wants(date: number | undefined, name?: string, digest?: string): boolean;

  /** A link with nothing more known of it. */
  link(source: Name, target: Name): void;
  /** Many links between numbered pages, as `source, target, ...`, each below 10^9. The array may be reused. */
  numberLinks(pairs: Uint32Array): void;
  /**
   * Many links between names in `bytes`, as `sourceStart, sourceEnd, targetStart, targetEnd, ...`. After the first
   * row, a `sourceStart` of -1 repeats the source of the row before. It is several times as fast as `nameAt`.
   */
  linksAt(bytes: Uint8Array, bounds: Int32Array): void;
  /** A page that exists, whether or not it has links. */
  node(name: Name): void;
  /** Says that the page written as the number `id` in any input is `name`, as Common Crawl's vertex files do. */
  vertex(id: number, name: Name): void;

  /**
   * Adds a link, in document order, to the record that the next `capture` or `describe` closes. Its anchor is
   * `[start, end)` of that capture's text, so that the text around it comes free. `marks` are MARKS bits.
   */
  linkInText(target: Name, marks: number, start: number, end: number): void;
  /** The same for many links, which is quicker. */
  linksInText(batch: LinkBatch): void;
  /** The same for an anchor that is not part of the text: the UTF-8 `anchor[start, end)`. */
  linkWithAnchor(target: Name, marks: number, anchor: Uint8Array, start: number, end: number): void;
  /** Closes a record of the page itself. */
  capture(page: Name, capture: Capture): void;
  /** Closes a record that only tells of a page, as rows of a link table or a graph file's label do. Its links add up. */
  describe(page: Name, title?: Uint8Array): void;
  /** Forgets the links of a record that turned out to be unreadable. */
  cancel(): void;

  redirect(from: Name, to: Name, date: number | undefined, details?: RedirectDetails): void;
  /** The page was seen again with the payload of another capture, known by its digest or by its URL. */
  revisit(
    page: Name,
    date: number | undefined,
    digest: string | undefined,
    original: Name | undefined,
    details?: RevisitDetails,
  ): void;
  /** A request with any method but GET, whose answer is therefore not the page. */
  otherRequest(page: Name, ids: RecordIds): void;
  /** One piece of a record that its writer split. The pieces may be in several files, so a second pass joins them. */
  segment(record: ArchiveRecord): void;

  /** Counts what is left out by design. `what` is a plural noun phrase: "responses that are not HTML". */
  skip(what: string, count?: number): void;
  /** Counts what is loaded but needs a warning, in the same words. */
  notice(what: string, count?: number): void;
  /** Reports damage that reading goes on from. With `--strict` it throws. `place` is like "byte 1204" or "line 7". */
  problem(file: string, place: string, cause: string): void;

  /** Call between records, at least every few megabytes. If it returns true, every Name so far is void. */
  rest(): boolean;
}
