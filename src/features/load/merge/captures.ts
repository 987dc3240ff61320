// Step 3 of the merge: which records speak for each URL.
//
// Title, text and links are chosen apart, so that a WAT and a WET of one crawl add up. For each, the latest record
// that has it wins, and of equally late ones the largest. Undated links (tables, page records) all count. A revisit
// offers its original again at its own date. A redirect wins only if it is later than every capture.
import { NONE, Uint32List } from '../../../core/arrays.js';
import { NameTable } from '../../../core/names.js';
import { Field, Has, RECORD_WORDS } from '../shard.js';
import type { OpenShard, Spellings } from './spellings.js';
import { isPlainer, type Urls } from './urls.js';

/** Every record of every shard, numbered in order, with what choosing between them needs. */
class Records {
  readonly count: number;
  readonly spelling: Uint32Array;
  readonly other: Uint32Array;
  readonly flags: Uint8Array;
  readonly size: Uint32Array;
  readonly date: Float64Array;
  readonly digest: Uint32Array;

  constructor(shards: OpenShard[], spellings: Spellings) {
    const count = shards.reduce((sum, shard) => sum + shard.records, 0);
    this.count = count;
    this.spelling = new Uint32Array(count);
    this.other = new Uint32Array(count);
    this.flags = new Uint8Array(count);
    this.size = new Uint32Array(count);
    this.date = new Float64Array(count);
    this.digest = new Uint32Array(2 * count);
    let id = 0;
    shards.forEach(({ sections }, index) => {
      const words = new Uint32Array(sections.section('records').copy());
      const dates = new Float64Array(sections.section('dates').copy());
      const ids = spellings.ofShard[index];
      for (let k = 0, at = 0; k < dates.length; k++, id++, at += RECORD_WORDS) {
        this.spelling[id] = ids[words[at + Field.name]];
        this.other[id] = words[at + Field.other] === NONE ? NONE : ids[words[at + Field.other]];
        this.flags[id] = words[at + Field.flags];
        this.size[id] =
          words[at + Field.textEnd] -
          words[at + Field.titleStart] +
          words[at + Field.endLink] -
          words[at + Field.firstLink];
        this.date[id] = Number.isNaN(dates[k]) ? Number.NEGATIVE_INFINITY : dates[k];
        this.digest[2 * id] = words[at + Field.digest];
        this.digest[2 * id + 1] = words[at + Field.digest + 1];
      }
    });
  }
}

/** The best record so far for each URL. */
class Winners {
  readonly record: Uint32Array;
  readonly date: Float64Array;
  private readonly isBetter: (record: number, than: number) => boolean;

  constructor(urls: number, isBetter: (record: number, than: number) => boolean) {
    this.record = new Uint32Array(urls).fill(NONE);
    this.date = new Float64Array(urls);
    this.isBetter = isBetter;
  }

  offer(url: number, record: number, date: number): void {
    const best = this.record[url];
    if (best !== NONE && (date < this.date[url] || (date === this.date[url] && !this.isBetter(record, best)))) return;
    this.record[url] = record;
    this.date[url] = date;
  }
}

export interface Captures {
  /** For each URL, a record or NONE. */
  readonly capture: Uint32Array;
  readonly title: Uint32Array;
  readonly text: Uint32Array;
  /** For each URL, the URL that it redirects to, or NONE. */
  readonly redirect: Uint32Array;
  /** `url, record` for every record whose links count. */
  readonly linkRecords: Uint32Array;
  readonly unmatchedRevisits: number;
  /** Captures that a later one, or a later redirect, replaced. */
  readonly superseded: number;
}

/** Nothing, if there are no records. A captured URL's `shown` becomes the spelling under which it was captured. */
export function chooseCaptures(shards: OpenShard[], spellings: Spellings, urls: Urls): Captures | undefined {
  const records = new Records(shards, spellings);
  if (records.count === 0) return undefined;
  const { flags, date, size, spelling } = records;
  const urlOf = (record: number) => urls.groupOf[spelling[record]];
  const isLarger = (a: number, b: number) =>
    size[a] === size[b] ? isPlainer(spellings.names, spelling[a], spelling[b]) : size[a] > size[b];
  const targetOf = (record: number) => urls.groupOf[records.other[record]];
  const [capture, title, text, links] = [0, 1, 2, 3].map(() => new Winners(urls.count, isLarger));
  const redirects = new Winners(urls.count, (a, b) => targetOf(a) < targetOf(b));
  const linkRecords = new Uint32List();

  const offer = (url: number, record: number, when: number) => {
    if (flags[record] & Has.capture) capture.offer(url, record, when);
    if (flags[record] & Has.title) title.offer(url, record, when);
    if (flags[record] & Has.text) text.offer(url, record, when);
    if (!(flags[record] & Has.links)) return;
    if (Number.isFinite(when)) links.offer(url, record, when);
    else pushPair(linkRecords, url, record);
  };
  const revisits = new Uint32List();
  let superseded = 0;
  for (let record = 0; record < records.count; record++) {
    const url = urlOf(record);
    if (flags[record] & Has.revisit) revisits.push(record);
    else if (!(flags[record] & Has.redirect)) offer(url, record, date[record]);
    else if (targetOf(record) !== url && spellings.names.byteLength(records.other[record]) > 0)
      redirects.offer(url, record, date[record]);
  }
  const originals =
    revisits.length > 0 ? findOriginals(records, urls, revisits.view(), capture.record) : new Uint32Array();
  originals.forEach((original, k) => {
    if (original !== NONE) offer(urlOf(revisits.array[k]), original, date[revisits.array[k]]);
  });

  const redirect = redirects.record;
  for (let url = 0; url < urls.count; url++) {
    const isCaptured = capture.record[url] !== NONE;
    if (redirect[url] !== NONE && (!isCaptured || redirects.date[url] > capture.date[url])) {
      redirect[url] = targetOf(redirect[url]);
      capture.record[url] = title.record[url] = text.record[url] = links.record[url] = NONE;
      continue;
    }
    redirect[url] = NONE;
    if (links.record[url] !== NONE) pushPair(linkRecords, url, links.record[url]);
    if (isCaptured && urlOf(capture.record[url]) === url) urls.shown[url] = spelling[capture.record[url]];
  }
  for (let record = 0; record < records.count; record++) {
    if (!(flags[record] & Has.capture) || !Number.isFinite(date[record])) continue;
    const url = urlOf(record);
    if (title.record[url] !== record && text.record[url] !== record && links.record[url] !== record) superseded++;
  }
  const unmatchedRevisits = originals.reduce((sum, original) => sum + Number(original === NONE), 0);
  return {
    capture: capture.record,
    title: title.record,
    text: text.record,
    redirect,
    linkRecords: linkRecords.view(),
    unmatchedRevisits,
    superseded,
  };
}

function pushPair(list: Uint32List, first: number, second: number): void {
  list.push(first);
  list.push(second);
}

/** The capture that each revisit repeats: one of its own URL with its digest, or any with it, or that of the URL it names. */
function findOriginals(records: Records, urls: Urls, revisits: Uint32Array, latest: Uint32Array): Uint32Array {
  const seen = new NameTable();
  const recordOf = new Uint32List();
  const words = new Uint32Array(3);
  const key = new Uint8Array(words.buffer);
  const setKey = (record: number) => {
    words[0] = records.digest[2 * record];
    words[1] = records.digest[2 * record + 1];
    words[2] = urls.groupOf[records.spelling[record]];
  };
  const WITH_URL = 12;
  const DIGEST_ALONE = 8;
  for (let record = 0; record < records.count; record++) {
    if (!(records.flags[record] & Has.capture) || !(records.flags[record] & Has.digest)) continue;
    setKey(record);
    if (seen.intern(key, 0, WITH_URL) === recordOf.length) recordOf.push(record);
    if (seen.intern(key, 0, DIGEST_ALONE) === recordOf.length) recordOf.push(record);
  }
  return revisits.map((revisit) => {
    setKey(revisit);
    for (const length of records.flags[revisit] & Has.digest ? [WITH_URL, DIGEST_ALONE] : []) {
      const found = seen.find(key, 0, length);
      if (found >= 0) return recordOf.array[found];
    }
    return records.other[revisit] === NONE ? NONE : latest[urls.groupOf[records.other[revisit]]];
  });
}
