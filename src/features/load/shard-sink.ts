// The Sink that readers write to: it counts what it is given, and starts a new shard whenever one is full.
import { WebtrawlError } from '../../core/errors.js';
import type { ArchiveRecord } from '../../formats/archive/records.js';
import type { Problem } from '../../formats/reader.js';
import type { Capture, LinkBatch, Name, RecordIds, RedirectDetails, RevisitDetails, Sink } from '../../formats/sink.js';
import type { Choice } from '../../url/choice.js';
import { normalise } from '../../url/normalise.js';
import { Has, NUMBER, PLAIN_NUMBER, type ShardRecord } from './shard.js';
import { ShardBuilder } from './shard-builder.js';

export interface PartRecord {
  shards: ShardRecord[];
  counts: Record<string, number>;
  skipped: Record<string, number>;
  notices: Record<string, number>;
  problems: Problem[];
  problemCount: number;
}

export const OUTSIDE_DATES = 'records outside the chosen dates';
export const OUTSIDE_URLS = 'records outside the chosen URLs';

const LISTED_PROBLEMS = 1000;
/** Fewer names than this are looked up sooner one by one than as a batch. */
const FEW_LINKS = 24;

export const strictFailure = ({ file, place, cause }: Problem): WebtrawlError =>
  new WebtrawlError(
    'input',
    `${file}, ${place}: ${cause}. Without --strict, what can be read is loaded and the rest is counted`,
  );

export class ShardSink implements Sink {
  /** Has bits for every capture, redirect and revisit. */
  protected extraFlags = 0;
  private readonly stem: string;
  protected readonly choice: Choice;
  private readonly strict: boolean;
  private readonly inputBytes: number;
  private readonly part: PartRecord = {
    shards: [],
    counts: { captures: 0, redirects: 0, revisits: 0 },
    skipped: {},
    notices: {},
    problems: [],
    problemCount: 0,
  };
  private shard: ShardBuilder;

  /** Shards are written to `stem`-0.shard, `stem`-1.shard and so on. */
  constructor(stem: string, choice: Choice, strict: boolean, inputBytes = 0) {
    this.inputBytes = inputBytes;
    this.stem = stem;
    this.choice = choice;
    this.strict = strict;
    this.shard = this.newShard();
  }

  name(text: string): Name {
    if (text.length < 10 && PLAIN_NUMBER.test(text)) return NUMBER + Number(text);
    return this.shard.names.internText(text);
  }

  nameAt(bytes: Uint8Array, start: number, end: number): Name {
    const length = end - start;
    if (length > 0 && length < 10 && (bytes[start] !== 0x30 || length === 1)) {
      let value = 0;
      let at = start;
      for (; at < end && bytes[at] >= 0x30 && bytes[at] <= 0x39; at++) value = 10 * value + bytes[at] - 0x30;
      if (at === end) return NUMBER + value;
    }
    return this.shard.names.intern(bytes, start, end);
  }

  number(value: number): Name {
    return value < NUMBER ? NUMBER + value : this.name(String(value));
  }

  wants(date: number | undefined, name?: string): boolean {
    if (!this.choice.takesDate(date)) this.skip(OUTSIDE_DATES);
    else if (name !== undefined && this.choice.byName && !this.choice.reads(normalise(name))) this.skip(OUTSIDE_URLS);
    else return true;
    return false;
  }

  link(source: Name, target: Name): void {
    const { shard } = this;
    shard.noteUse(source);
    shard.noteUse(target);
    shard.pairs.add(source, target);
  }

  numberLinks(pairs: Uint32Array): void {
    this.shard.pairs.addAll(pairs, NUMBER);
  }

  linksAt(bytes: Uint8Array, bounds: Int32Array): void {
    this.shard.addLinksAt(bytes, bounds);
  }

  node(name: Name): void {
    this.shard.noteUse(name);
    this.shard.nodes.push(name);
  }

  vertex(id: number, name: Name): void {
    if (id >= NUMBER)
      throw new WebtrawlError(
        'input',
        `vertex ${id} is past the ${NUMBER} pages that a run holds. Load a smaller graph`,
      );
    this.shard.noteUse(name);
    this.shard.vertices.push(id);
    this.shard.vertices.push(this.spelt(name));
  }

  linkInText(target: Name, marks: number, start: number, end: number): void {
    this.shard.addLink(this.spelt(target), marks, start, end);
  }

  linksInText({ count, urls, bounds, details }: LinkBatch): void {
    const { shard } = this;
    let done = 0;
    // The table names rows of two, so each two links pass for a row.
    if (count >= FEW_LINKS)
      shard.names.nameRows(urls, bounds.subarray(0, 4 * (count >>> 1)), (names) => {
        this.addNamedLinks(names, details, done);
        done += names.length;
      });
    for (; done < count; done++) {
      const target = shard.names.intern(urls, bounds[2 * done], bounds[2 * done + 1]);
      shard.addLink(target, details[3 * done], details[3 * done + 1], details[3 * done + 2]);
    }
  }

  linkWithAnchor(target: Name, marks: number, anchor: Uint8Array, start: number, end: number): void {
    this.shard.addLooseLink(this.spelt(target), marks, anchor, start, end);
  }

  capture(page: Name, capture: Capture): void {
    const facets = (capture.title ? Has.title : 0) | (capture.text ? Has.text : 0) | (capture.hasLinks ? Has.links : 0);
    const content = capture.forwardsTo === undefined ? capture : { ...capture, other: this.spelt(capture.forwardsTo) };
    this.shard.closeRecord(this.spelt(page), Has.capture | facets | this.extraFlags, content);
    this.part.counts.captures++;
  }

  describe(page: Name, title?: Uint8Array): void {
    this.shard.closeRecord(this.spelt(page), Has.links | (title ? Has.title : 0), { title });
  }

  cancel(): void {
    this.shard.cancelRecord();
  }

  redirect(from: Name, to: Name, date: number | undefined, details: RedirectDetails = {}): void {
    const flags = Has.redirect | (details.isTemporary ? Has.temporary : 0) | this.extraFlags;
    this.shard.closeRecord(this.spelt(from), flags, { ...details, date, other: this.spelt(to) });
    this.part.counts.redirects++;
  }

  revisit(
    page: Name,
    date: number | undefined,
    digest: string | undefined,
    original: Name | undefined,
    details: RevisitDetails = {},
  ): void {
    this.shard.closeRecord(
      this.spelt(page),
      Has.revisit | (details.isNotModified ? Has.notModified : 0) | this.extraFlags,
      {
        ...details,
        date,
        digest,
        other: original === undefined ? undefined : this.spelt(original),
      },
    );
    this.part.counts.revisits++;
  }

  otherRequest(page: Name, ids: RecordIds): void {
    this.shard.closeRecord(this.spelt(page), Has.request, ids);
  }

  segment({ header }: ArchiveRecord): void {
    const kind = header.type === 'continuation' ? 'continuations' : 'splitPages';
    this.part.counts[kind] = (this.part.counts[kind] ?? 0) + 1;
  }

  skip(what: string, count = 1): void {
    if (count > 0) this.part.skipped[what] = (this.part.skipped[what] ?? 0) + count;
  }

  notice(what: string, count = 1): void {
    if (count > 0) this.part.notices[what] = (this.part.notices[what] ?? 0) + count;
  }

  problem(file: string, place: string, cause: string): void {
    if (this.strict) throw strictFailure({ file, place, cause });
    if (this.part.problemCount++ < LISTED_PROBLEMS) this.part.problems.push({ file, place, cause });
  }

  rest(): boolean {
    if (!this.shard.isFull || this.shard.hasOpenRecord) return false;
    this.part.shards.push(this.shard.finish());
    this.shard = this.newShard();
    return true;
  }

  finish(): PartRecord {
    this.part.shards.push(this.shard.finish());
    return this.part;
  }

  abandon(): void {
    this.shard.abandon();
  }

  private addNamedLinks(targets: Uint32Array, details: Uint32Array, first: number): void {
    const { shard } = this;
    for (let k = 0, at = 3 * first; k < targets.length; k++, at += 3)
      shard.addLink(targets[k], details[at], details[at + 1], details[at + 2]);
  }

  /** Only bare links and nodes hold numbers as such; records refer to the table of names. */
  private spelt(name: Name): number {
    return name < NUMBER ? name : this.shard.names.internText(String(name - NUMBER));
  }

  private newShard(): ShardBuilder {
    return new ShardBuilder(`${this.stem}-${this.part.shards.length}.shard`, this.inputBytes);
  }
}
