// Titles, text and anchors, read from the shards on demand.
import { lowerBound, NONE } from '../../core/arrays.js';
import { Blobs } from '../../store/blobs.js';
import { PlainRows } from '../../store/rows/index.js';
import type { StoredRun } from '../../store/run.js';
import type { Section, SectionFile } from '../../store/section-file.js';
import { eachLinkInOrder, type LinkRecords } from './link-order.js';
import { Field, LINK_WORDS, MARK_SHIFT, Shard, TARGET_MASK } from './shard.js';

const NOTHING = Buffer.alloc(0);

/** One occurrence of a link. `PageContent.eachLink` reuses one such object, so take from it what is needed. */
export class LinkCursor {
  target = 0;
  /** MARKS bits. */
  marks = 0;
  /** @internal */ text!: Section;
  /** @internal */ record!: Uint32Array;
  /** @internal */ start = 0;
  /** @internal */ end = 0;

  /** @internal */
  copy(): LinkCursor {
    const copy = new LinkCursor();
    copy.target = this.target;
    copy.marks = this.marks;
    copy.text = this.text;
    copy.record = this.record;
    copy.start = this.start;
    copy.end = this.end;
    return copy;
  }

  get hasAnchor(): boolean {
    return this.end > this.start;
  }

  /** UTF-8. */
  anchorBytes(): Buffer {
    return this.hasAnchor ? this.text.bytes(this.start, this.end) : NOTHING;
  }

  anchor(): string {
    return this.anchorBytes().toString().trim();
  }

  /** The anchor with up to `reach` bytes of the page's text on each side, less any word that this cuts through. */
  context(reach: number): string {
    const [textStart, textEnd] = [this.record[Field.textStart], this.record[Field.textEnd]];
    if (this.end > textEnd) return this.anchor();
    const from = Math.max(textStart, this.start - reach);
    const to = Math.min(textEnd, this.end + reach);
    const before = this.text.bytes(from, this.start).toString();
    const after = this.text.bytes(this.end, to).toString();
    const whole = [from > textStart ? before.replace(/^\S*\s|^\uFFFD+/, '') : before, this.anchorBytes().toString()];
    return [
      ...whole,
      to < textEnd ? after.slice(0, Math.max(after.lastIndexOf(' '), 0) || undefined).replace(/\uFFFD$/, '') : after,
    ]
      .join('')
      .trim();
  }
}

export class PageContent {
  private readonly run: StoredRun;
  private readonly shardFiles: Blobs;
  private readonly shards: (Shard | undefined)[] = [];
  private readonly firstRecord: Uint32Array;
  private readonly firstName: Float64Array;
  private readonly titleRecord: Section;
  private readonly textRecord: Section;
  private readonly pageOfName: Section;
  private readonly linkRecords: PlainRows;

  constructor(run: StoredRun, file: SectionFile) {
    this.run = run;
    this.shardFiles = new Blobs(file, 'shards');
    this.firstRecord = file.section('firstRecord').uint32();
    this.firstName = file.section('firstName').float64();
    this.titleRecord = file.section('titleRecord').cacheWhole();
    this.textRecord = file.section('textRecord').cacheWhole();
    this.pageOfName = file.section('pageOfName').cacheWhole();
    this.linkRecords = new PlainRows(file, 'linkRecords');
  }

  title(page: number): Buffer {
    return this.span(this.titleRecord.uint32At(page), Field.titleStart, Field.textStart, Number.POSITIVE_INFINITY);
  }

  text(page: number, maxBytes: number): Buffer {
    return this.span(this.textRecord.uint32At(page), Field.textStart, Field.textEnd, maxBytes);
  }

  /** The date of the record that gives a page its text, or else its title, or else its links. */
  date(page: number): number | undefined {
    for (const id of [this.textRecord.uint32At(page), this.titleRecord.uint32At(page), ...this.linkRecords.row(page)]) {
      if (id === NONE) continue;
      const index = this.shardOf(id);
      const date = this.shard(index).date(id - this.firstRecord[index]);
      if (!Number.isNaN(date)) return date;
    }
    return undefined;
  }

  /** The record with a page's text, or NONE. Text is stored in this order, so a scan in this order reads it once. */
  textOrder(): Uint32Array {
    return this.textRecord.uint32();
  }

  eachLink(page: number, visit: (link: LinkCursor) => void): void {
    const inShard = <T>(id: number, read: (shard: Shard, index: number) => T) => {
      const shard = this.shardOf(id);
      return read(this.shard(shard), id - this.firstRecord[shard]);
    };
    const records: LinkRecords = {
      flags: (id) => inShard(id, (shard, index) => shard.record(index)[Field.flags]),
      contentHash: (id) => inShard(id, (shard, index) => shard.contentHash(index)),
      eachLink: (id, onLink) => this.eachLinkOfRecord(id, page, onLink),
    };
    eachLinkInOrder(this.linkRecords.row(page), records, visit);
  }

  private eachLinkOfRecord(id: number, page: number, visit: (link: LinkCursor) => void): void {
    const cursor = new LinkCursor();
    const index = this.shardOf(id);
    const shard = this.shard(index);
    cursor.text = shard.text;
    cursor.record = shard.record(id - this.firstRecord[index]);
    const links = shard.linksOf(cursor.record);
    for (let at = 0; at < links.length; at += LINK_WORDS) {
      cursor.target = this.pageOfName.uint32At(this.firstName[index] + (links[at] & TARGET_MASK));
      if (cursor.target === NONE || cursor.target === page) continue;
      cursor.marks = links[at] >>> MARK_SHIFT;
      cursor.start = links[at + 1];
      cursor.end = links[at + 2];
      visit(cursor);
    }
  }

  private span(id: number, from: number, to: number, maxBytes: number): Buffer {
    if (id === NONE) return NOTHING;
    const index = this.shardOf(id);
    const shard = this.shard(index);
    const record = shard.record(id - this.firstRecord[index]);
    return shard.text.bytes(record[from], Math.min(record[to], record[from] + maxBytes));
  }

  private shardOf(record: number): number {
    return lowerBound(this.firstRecord, record + 1) - 1;
  }

  private shard(index: number): Shard {
    const shard = this.shards[index] ?? new Shard(this.run.file('load', this.shardFiles.text(index)));
    this.shards[index] = shard;
    return shard;
  }
}
