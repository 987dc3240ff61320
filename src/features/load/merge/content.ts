// Which records stand for each URL, and where in the shards each page's title, text and anchors are.
import { NONE, Uint32List } from '../../../core/arrays.js';
import { type Adjacency, buildAdjacency } from '../../../core/csr.js';
import { BYTES_PER_PAGE } from '../../../core/memory-budget.js';
import { writeAdjacency } from '../../../store/adjacency.js';
import { writeBlobs } from '../../../store/blobs.js';
import { mayHold } from '../../../store/residency.js';
import type { SectionWriter } from '../../../store/section-writer.js';
import { type Captures, chooseCaptures } from './captures.js';
import type { MergeContext } from './context.js';
import type { Pages } from './pages.js';
import { nextSome } from './record-table.js';
import { lookUp } from './shard-links.js';
import { joinSlashTwins } from './slashes.js';
import { spellingsOfRun } from './sorted-names.js';
import type { Urls } from './urls.js';

const spellingsOf = ({ workers }: MergeContext, urls: Urls, shard: number) =>
  spellingsOfRun(workers.run, urls.sorted, shard, urls.runs[shard]);

/** For each of a shard's names, its URL. */
interface ShardUrls {
  urlsOf(shard: number): Uint32Array;
}

/** Each shard is asked for three times, so the answers are kept if they fit beside all else that the merge will hold. */
function shardUrls(context: MergeContext, urls: Urls): ShardUrls {
  const names = context.shards.reduce((sum, shard) => sum + (shard.records > 0 ? shard.names : 0), 0);
  const kept: Uint32Array[] | undefined = mayHold(4 * names + BYTES_PER_PAGE * urls.count, false) ? [] : undefined;
  return {
    urlsOf(shard) {
      if (kept?.[shard]) return kept[shard];
      const found = spellingsOf(context, urls, shard);
      lookUp(found, urls.urlOf);
      if (kept) kept[shard] = found;
      return found;
    },
  };
}

/** Nothing, if there are no records. A captured URL's `shown` becomes the spelling under which it was captured. */
export function findCaptures(context: MergeContext, urls: Urls): (Captures & ShardUrls) | undefined {
  const { shards, workers, skip } = context;
  const { urlsOf } = shardUrls(context, urls);
  const hasOneSpelling = (url: number) => {
    const spelling = urls.shown[url];
    return urls.urlOf[spelling - 1] !== url && urls.urlOf[spelling + 1] !== url;
  };
  // For each shard, `url, name`.
  const captured = shards.map(() => new Uint32List(2));
  const captures = chooseCaptures({
    shards: shards.map(({ records, path }) => ({ records, sections: workers.run.open(path) })),
    urls: urls.count,
    urlsOf(shard) {
      workers.progress('choosing captures', shard, shards.length, 'shards');
      return urlsOf(shard);
    },
    nameOf: (url) => urls.names.text(urls.shown[url]),
    onCaptured(url, shard, name) {
      if (hasOneSpelling(url)) return;
      captured[shard].push(url);
      captured[shard].push(name);
    },
    skip,
  });
  captured.forEach(({ array, length }, shard) => {
    const spellings = length > 0 ? spellingsOf(context, urls, shard) : array;
    for (let k = 0; k < length; k += 2) {
      const [url, spelling] = [array[k], spellings[array[k + 1]]];
      if (spelling === urls.shown[url]) continue;
      // A number that a vertex file names is no spelling of that name.
      if (Buffer.from(urls.names.key(spelling)).equals(urls.names.key(urls.shown[url]))) urls.shown[url] = spelling;
    }
  });
  if (captures) joinSlashTwins(urls, captures);
  return captures && { ...captures, urlsOf };
}

/** For each record, the URLs whose links it gives. */
export function ownersOfRecords({ shards }: MergeContext, { linkRecords }: Captures): Adjacency {
  const swapped = linkRecords.map((_, k) => linkRecords[k ^ 1]);
  return buildAdjacency(
    shards.reduce((sum, shard) => sum + shard.records, 0),
    (visit) => visit(swapped),
  );
}

/** Writes the sections that `PageContent` reads, and returns the number of captured pages. */
export function writeContent(
  writer: SectionWriter,
  context: MergeContext,
  urls: Urls,
  captures: Captures & ShardUrls,
  pages: Pages,
): number {
  const { shards } = context;
  const pageOf = (url: number) => pages.ofSource[url];
  const best = new Uint32Array(pages.count);
  const lengths = new Uint16Array(pages.count);
  const captured = new Uint8Array(pages.count);
  const capturedPages = markSome(recordsOfPages(urls, pages, captures.capture, best, lengths), captured);
  writer.add('captured', captured);
  writer.add('titleRecord', recordsOfPages(urls, pages, captures.title, best, lengths));
  writer.add('textRecord', recordsOfPages(urls, pages, captures.text, best, lengths));

  const pairs = new Uint32Array(captures.linkRecords.length);
  let kept = 0;
  for (let k = 0; k < pairs.length; k += 2) {
    if (pageOf(captures.linkRecords[k]) === NONE) continue;
    pairs[kept++] = pageOf(captures.linkRecords[k]);
    pairs[kept++] = captures.linkRecords[k + 1];
  }
  writeAdjacency(
    writer,
    'linkRecords',
    buildAdjacency(pages.count, (visit) => visit(pairs.subarray(0, kept))),
  );

  const firstRecord = new Uint32Array(shards.length + 1);
  const firstName = new Float64Array(shards.length + 1);
  for (const { index, records } of shards) {
    const names = records > 0 ? captures.urlsOf(index) : new Uint32Array();
    // In place, since this is their last use.
    lookUp(names, pages.ofUrl);
    writer.append(names);
    firstRecord[index + 1] = firstRecord[index] + records;
    firstName[index + 1] = firstName[index] + names.length;
  }
  writer.end('pageOfName');
  writer.add('firstRecord', firstRecord);
  writer.add('firstName', firstName);
  writeBlobs(
    writer,
    'shards',
    shards.map(({ file }) => file),
  );

  // The URLs that redirect to a page, so that a label or a typed URL can follow them too.
  const [aliases, aliasPages] = [new Uint32List(), new Uint32List()];
  for (let url = nextSome(captures.redirect, 0); url < urls.count; url = nextSome(captures.redirect, url + 1)) {
    if (pages.ofUrl[url] === NONE) continue;
    aliases.push(urls.shown[url]);
    aliasPages.push(pages.ofUrl[url]);
  }
  writer.add('aliases', aliases.view());
  writer.add('aliasPages', aliasPages.view());
  return capturedPages;
}

/** Fills `best`. Where several URLs make one page, as at host grain, the shortest that has a record stands for it. */
function recordsOfPages(
  urls: Urls,
  { ofSource }: Pages,
  recordOf: Uint32Array,
  best: Uint32Array,
  lengths: Uint16Array,
): Uint32Array {
  const lengthOf = (url: number) => urls.names.read(urls.shown[url]);
  best.fill(NONE);
  lengths.fill(0);
  for (let url = nextSome(recordOf, 0); url < urls.count; url = nextSome(recordOf, url + 1)) {
    const page = ofSource[url];
    if (page === NONE) continue;
    if (best[page] !== NONE) {
      lengths[page] ||= lengthOf(best[page]);
      if (lengthOf(url) >= lengths[page]) continue;
      lengths[page] = lengthOf(url);
    }
    best[page] = url;
  }
  for (let page = nextSome(best, 0); page < best.length; page = nextSome(best, page + 1))
    best[page] = recordOf[best[page]];
  return best;
}

/** Sets `marks` to 1 where `values` is not NONE, and returns how often that is. */
function markSome(values: Uint32Array, marks: Uint8Array): number {
  let count = 0;
  for (let at = nextSome(values, 0); at < values.length; at = nextSome(values, at + 1), count++) marks[at] = 1;
  return count;
}
