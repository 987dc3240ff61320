// Builds one shard file. Text goes to disk as it comes; names, records and links are held until `finish`.
import { basename } from 'node:path';
import { NONE, Uint32List } from '../../core/arrays.js';
import type { RevisitDetails } from '../../formats/sink.js';
import { SectionWriter } from '../../store/section-writer.js';
import { NameTable } from './names/name-table.js';
import { PairWriter } from './pairs/pair-list.js';
import { hashOfId, KEY_WORDS, Key, mix, mixBytes, secondsOf, writeDigestHash } from './record-keys.js';
import { borrow, giveBack } from './scratch.js';
import { Field, Has, LINK_WORDS, MARK_SHIFT, NUMBER, RECORD_WORDS, type ShardRecord, TARGET_MASK } from './shard.js';

/** Keeps a shard's offsets within 32 bits. */
const FULL_TEXT_BYTES = 2 ** 30;
/** What a task holds of a shard. Larger shards repeat fewer names; two threads must fit a budget of 600 MB. */
const FULL_BYTES = 56 << 20;
/** One task of the merge sorts a shard's links. */
const FULL_PAIRS = 4 << 20;
/** About what a compressed pair takes. */
const PAIR_BYTES = 4;
/** Marks an anchor's start as an offset among the open record's loose anchors, not in its text. */
const LOOSE = 2 ** 31;
const NOTHING = new Uint8Array(0);

export interface RecordContent extends RevisitDetails {
  date?: number;
  title?: Uint8Array;
  text?: Uint8Array;
  digest?: string;
  other?: number;
}

const newMemory = () => ({ names: new NameTable(), pairs: new PairWriter(), links: new Uint32List() });

export class ShardBuilder {
  private memory: ReturnType<typeof newMemory> | undefined;
  readonly names: NameTable;
  readonly pairs: PairWriter;
  readonly nodes = new Uint32List();
  readonly vertices = new Uint32List();
  private readonly path: string;
  private readonly writer: SectionWriter;
  private readonly records = new Uint32List();
  private readonly keys = new Uint32List();
  private readonly dates: number[] = [];
  private readonly links: Uint32List;
  /** The names below this number are ends of bare links or declared pages. */
  private linkedNames = 0;
  private closedLinks = 0;
  private anchors = Buffer.allocUnsafe(1 << 12);
  private anchorBytes = 0;

  /** The links are sized for what `inputBytes` may give: memory that is never written costs nothing, and growing does. */
  constructor(path: string, inputBytes: number) {
    this.memory = borrow(newMemory);
    this.names = this.memory.names.clear();
    this.pairs = this.memory.pairs.clear();
    this.links = this.memory.links;
    this.links.length = 0;
    this.links.reserve(Math.min(FULL_BYTES / 4, Math.floor(inputBytes / 2)));
    this.path = path;
    this.writer = new SectionWriter(path);
  }

  get isFull(): boolean {
    const words = this.nodes.length + this.vertices.length + this.links.length + 2 * this.records.length;
    const bytes = this.names.bytes + PAIR_BYTES * this.pairs.count + 4 * words;
    return this.writer.length > FULL_TEXT_BYTES || bytes > FULL_BYTES || this.pairs.count > FULL_PAIRS;
  }

  get hasOpenRecord(): boolean {
    return this.links.length > this.closedLinks;
  }

  /** Readers mostly use each new name at once, so a count is enough to tell that they used them all. */
  noteUse(name: number): void {
    if (name === this.linkedNames) this.linkedNames++;
  }

  /** As `Sink.linksAt`. */
  addLinksAt(bytes: Uint8Array, bounds: Int32Array): void {
    const wereAllLinked = this.linkedNames === this.names.size;
    this.names.nameRows(bytes, bounds, (pairs) => this.pairs.addAll(pairs));
    if (wereAllLinked) this.linkedNames = this.names.size;
  }

  addLink(target: number, marks: number, start: number, end: number): void {
    const { links } = this;
    links.reserve(LINK_WORDS);
    links.array[links.length++] = target | (marks << MARK_SHIFT);
    links.array[links.length++] = start;
    links.array[links.length++] = end;
  }

  addLooseLink(target: number, marks: number, anchor: Uint8Array, start: number, end: number): void {
    const from = this.anchorBytes;
    const needed = from + end - start;
    if (needed > this.anchors.length) this.anchors = Buffer.concat([this.anchors], 2 * needed);
    for (let at = start; at < end; at++) this.anchors[this.anchorBytes++] = anchor[at];
    this.addLink(target, marks, LOOSE + from, this.anchorBytes);
  }

  cancelRecord(): void {
    this.links.length = this.closedLinks;
    this.anchorBytes = 0;
  }

  closeRecord(name: number, flags: number, content: RecordContent): void {
    const { date, title = NOTHING, text = NOTHING, digest, other } = content;
    this.addKeys(name, flags, content);
    const { writer, records } = this;
    const textStart = writer.length + title.length;
    const textEnd = textStart + text.length;
    records.reserve(RECORD_WORDS);
    const record = records.array;
    const at = records.length;
    records.length += RECORD_WORDS;
    record[at + Field.name] = name;
    record[at + Field.flags] =
      flags |
      (digest ? Has.digest : 0) |
      (flags & Has.title && title.length === 0 ? Has.emptyTitle : 0) |
      (flags & Has.text && text.length === 0 ? Has.emptyText : 0);
    record[at + Field.firstLink] = this.closedLinks / LINK_WORDS;
    record[at + Field.endLink] = this.links.length / LINK_WORDS;
    record[at + Field.titleStart] = writer.length;
    record[at + Field.textStart] = textStart;
    record[at + Field.textEnd] = textEnd;
    if (digest) writeDigestHash(digest, record, at + Field.digest);
    record[at + Field.other] = other ?? NONE;
    this.dates.push(date ?? Number.NaN);

    const links = this.links.array;
    for (let k = this.closedLinks; k < this.links.length; k += LINK_WORDS) {
      const isLoose = links[k + 1] >= LOOSE;
      links[k + 1] = isLoose ? textEnd + links[k + 1] - LOOSE : Math.min(textEnd, textStart + links[k + 1]);
      links[k + 2] = isLoose ? textEnd + links[k + 2] : Math.min(textEnd, textStart + links[k + 2]);
    }
    writer.appendBytes(title, 0, title.length);
    writer.appendBytes(text, 0, text.length);
    writer.appendBytes(this.anchors, 0, this.anchorBytes);
    this.closedLinks = this.links.length;
    this.anchorBytes = 0;
  }

  finish(): ShardRecord {
    const { writer, names, pairs } = this;
    this.cancelRecord();
    writer.end('text');
    const hasWebAddress = names.hasWebAddress();
    // Nearly every load has these keys. For one that has others, the merge sorts the names again.
    names.makeShardKeys(hasWebAddress ? 'urls' : 'hosts');
    const sorted = names.writeSorted(writer);
    writer.add('positions', sorted.positions);
    writer.add('records', this.records.view());
    writer.add('keys', this.keys.view());
    writer.add('dates', Float64Array.from(this.dates));
    writer.add('links', this.links.view());
    pairs.write(writer);
    writer.add('nodes', this.nodes.view());
    writer.add('vertices', this.vertices.view());
    writer.finish();
    const largestVertex = this.vertices.length > 0 ? NUMBER + largestOf(this.vertices.view(), 2) : 0;
    const record = {
      file: basename(this.path),
      names: names.size,
      records: this.dates.length,
      numberLimit: Math.max(0, Math.max(pairs.largest, largestOf(this.nodes.view()), largestVertex) + 1 - NUMBER),
      links: pairs.count + this.links.length / LINK_WORDS,
      sortedNames: sorted.count,
      nameBytes: sorted.bytes,
      hasWebAddress,
      isAllLinked: this.linkedNames === names.size,
    };
    this.abandon();
    return record;
  }

  /** Removes the file unless it is finished, and frees the memory for the thread's next shard. */
  abandon(): void {
    this.writer.abandon();
    if (this.memory) giveBack(newMemory, this.memory);
    this.memory = undefined;
  }

  private addKeys(name: number, flags: number, content: RecordContent): void {
    const { keys, names } = this;
    keys.reserve(KEY_WORDS);
    const at = keys.length;
    keys.length += KEY_WORDS;
    if (flags === Has.links) return;
    const isRevisit = flags & Has.revisit;
    keys.array[at + Key.content] = isRevisit ? secondsOf(content.refersToDate) : this.contentHash(flags, content);
    keys.array[at + Key.name] = names.hashOf(isRevisit ? (content.other ?? name) : name);
    keys.array[at + Key.nameBytes] = names.byteLength(name);
    keys.array[at + Key.id] = hashOfId(content.id);
    keys.array[at + Key.concurrentTo] = hashOfId(content.concurrentTo);
    keys.array[at + Key.refersTo] = hashOfId(content.refersTo);
    keys.array[at + Key.originalUrl] = hashOfId(content.originalUrl);
  }

  /** Of the open record. The links of a mere description are left out: which rows it gathers depends on their order. */
  private contentHash(flags: number, { title = NOTHING, text = NOTHING }: RecordContent): number {
    let hash = mixBytes(mixBytes(0, title), text);
    if (!(flags & Has.capture)) return hash;
    const links = this.links.array;
    for (let k = this.closedLinks; k < this.links.length; k += LINK_WORDS) {
      hash = mix(hash, this.names.hashOf(links[k] & TARGET_MASK) + (links[k] >>> MARK_SHIFT));
      hash = mix(mix(hash, links[k + 1]), links[k + 2]);
    }
    return this.anchorBytes === 0 ? hash : mixBytes(hash, this.anchors.subarray(0, this.anchorBytes));
  }
}

function largestOf(values: Uint32Array, step = 1): number {
  let largest = 0;
  for (let k = 0; k < values.length; k += step) if (values[k] > largest) largest = values[k];
  return largest;
}
