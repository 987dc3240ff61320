// Builds one shard file. Text goes to disk as it comes; names, records and links are held until `finish`.
import { basename } from 'node:path';
import { NONE, Uint32List } from '../../core/arrays.js';
import { ENTRY_HEAD, MAX_NAME_BYTES, NameList, NameTable, wordsFor } from '../../core/names.js';
import { SectionWriter } from '../../store/section-writer.js';
import { isNormal } from '../../url/is-normal.js';
import { normalise } from '../../url/normalise.js';
import { Field, Has, LINK_WORDS, MARK_SHIFT, NUMBER, RECORD_WORDS, type ShardRecord } from './shard.js';

/** These bound a task's memory to a few hundred megabytes, and keep a shard's offsets within 32 bits. */
const FULL_TEXT_BYTES = 2 ** 30;
const FULL_WORDS = 2 ** 25;
/** Marks an anchor's start as an offset among the open record's loose anchors, not in its text. */
const LOOSE = 2 ** 31;
const NOTHING = new Uint8Array(0);

export interface RecordContent {
  date?: number;
  title?: Uint8Array;
  text?: Uint8Array;
  digest?: string;
  other?: number;
}

export class ShardBuilder {
  readonly names: NameTable;
  readonly pairs: Uint32List;
  readonly nodes = new Uint32List();
  readonly vertices = new Uint32List();
  private readonly path: string;
  private readonly writer: SectionWriter;
  private readonly records = new Uint32List();
  private readonly dates: number[] = [];
  private readonly links: Uint32List;
  private closedLinks = 0;
  private anchors = Buffer.allocUnsafe(1 << 12);
  private anchorBytes = 0;

  /** The lists are sized for what `inputBytes` may give: memory that is never written costs nothing, and growing does. */
  constructor(path: string, inputBytes: number) {
    const words = Math.min(FULL_WORDS, Math.floor(inputBytes / 2)) + 1024;
    this.names = new NameTable(words, Math.min(words >>> 7, 1 << 17));
    this.pairs = new Uint32List(words);
    this.links = new Uint32List(words);
    this.path = path;
    this.writer = new SectionWriter(path);
  }

  get isFull(): boolean {
    const words = this.names.used + this.pairs.length + this.nodes.length + this.links.length + this.records.length;
    return this.writer.length > FULL_TEXT_BYTES || words > FULL_WORDS;
  }

  get hasOpenRecord(): boolean {
    return this.links.length > this.closedLinks;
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

  closeRecord(
    name: number,
    flags: number,
    { date, title = NOTHING, text = NOTHING, digest, other }: RecordContent,
  ): void {
    const { writer, records } = this;
    const textStart = writer.length + title.length;
    const textEnd = textStart + text.length;
    records.reserve(RECORD_WORDS);
    const record = records.array;
    const at = records.length;
    records.length += RECORD_WORDS;
    record[at + Field.name] = name;
    record[at + Field.flags] = flags | (digest ? Has.digest : 0);
    record[at + Field.firstLink] = this.closedLinks / LINK_WORDS;
    record[at + Field.endLink] = this.links.length / LINK_WORDS;
    record[at + Field.titleStart] = writer.length;
    record[at + Field.textStart] = textStart;
    record[at + Field.textEnd] = textEnd;
    if (digest) writeHash(digest, record, at + Field.digest);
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
    const { writer } = this;
    this.cancelRecord();
    writer.end('text');
    this.writeNormalNames();
    writer.add('records', this.records.view());
    writer.add('dates', Float64Array.from(this.dates));
    writer.add('links', this.links.view());
    writer.add('pairs', this.pairs.view());
    writer.add('nodes', this.nodes.view());
    writer.add('vertices', this.vertices.view());
    writer.finish();
    const numberLimit = Math.max(numberLimitOf(this.pairs.view()), numberLimitOf(this.nodes.view()));
    return { file: basename(this.path), names: this.names.size, records: this.dates.length, numberLimit };
  }

  abandon(): void {
    this.writer.abandon();
  }

  /** Most names are normal already, and are written straight from the table, in runs. */
  private writeNormalNames(): void {
    const { names, writer } = this;
    const changed = new NameList();
    let written = 0;
    for (let id = 0; id < names.size; id++) {
      const length = names.read(id);
      if (isNormal(names.scratch, length)) continue;
      const start = names.starts.array[id];
      writer.append(names.words.subarray(written, start));
      written = start + ENTRY_HEAD + wordsFor(length);
      const normal = Buffer.from(normalise(names.scratch.toString('utf8', 0, length)));
      changed.clear();
      changed.push(normal, 0, normal.length > MAX_NAME_BYTES ? 0 : normal.length);
      writer.append(changed.entries());
    }
    writer.add('names', names.words.subarray(written, names.used));
  }
}

function numberLimitOf(names: Uint32Array): number {
  let largest = 0;
  for (let k = 0; k < names.length; k++) if (names[k] > largest) largest = names[k];
  return Math.max(0, largest + 1 - NUMBER);
}

/** 64 bits of a digest: two 32-bit multiplicative hashes. */
function writeHash(digest: string, into: Uint32Array, at: number): void {
  let low = 0x811c9dc5;
  let high = 0x2545f491;
  for (let k = 0; k < digest.length; k++) {
    low = Math.imul(low ^ digest.charCodeAt(k), 0x01000193);
    high = Math.imul(high ^ (high >>> 15) ^ digest.charCodeAt(k), 0x9e3779b1);
  }
  into[at] = low;
  into[at + 1] = high;
}
