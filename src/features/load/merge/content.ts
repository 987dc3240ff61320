// Which records stand for each URL, and where in the shards each page's title, text and anchors are.
import { NONE, Uint32List } from '../../../core/arrays.js';
import { type Adjacency, buildAdjacency } from '../../../core/csr.js';
import { writeAdjacency } from '../../../store/adjacency.js';
import { writeBlobs } from '../../../store/blobs.js';
import type { SectionWriter } from '../../../store/section-writer.js';
import { type Captures, chooseCaptures } from './captures.js';
import type { MergeContext } from './context.js';
import type { Pages } from './pages.js';
import { lookUp } from './shard-links.js';
import { joinSlashTwins } from './slashes.js';
import { spellingsOfRun } from './sorted-names.js';
import type { Urls } from './urls.js';

const spellingsOf = ({ workers }: MergeContext, urls: Urls, shard: number) =>
  spellingsOfRun(workers.run, urls.sorted, shard, urls.runs[shard]);

/** Nothing, if there are no records. A captured URL's `shown` becomes the spelling under which it was captured. */
export function findCaptures(context: MergeContext, urls: Urls): Captures | undefined {
  const { shards, workers, skip } = context;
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
      const names = spellingsOf(context, urls, shard);
      lookUp(names, urls.urlOf);
      return names;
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
      // A number that a vertex file names is no spelling of that name.
      if (Buffer.from(urls.names.key(spelling)).equals(urls.names.key(urls.shown[url]))) urls.shown[url] = spelling;
    }
  });
  if (captures) joinSlashTwins(urls, captures);
  return captures;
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
  captures: Captures,
  pages: Pages,
): number {
  const { shards } = context;
  const pageOf = (url: number) => pages.ofSource[url];

  // Where several URLs make one page, as at host grain, the shortest that has a record stands for it.
  const best = new Uint32Array(pages.count);
  const lengths = new Uint16Array(pages.count);
  const lengthOf = (url: number) => urls.names.read(urls.shown[url]);
  const recordsOfPages = (recordOf: Uint32Array) => {
    best.fill(NONE);
    lengths.fill(0);
    for (let url = 0; url < urls.count; url++) {
      const page = pageOf(url);
      if (page === NONE || recordOf[url] === NONE) continue;
      if (best[page] !== NONE) {
        lengths[page] ||= lengthOf(best[page]);
        if (lengthOf(url) >= lengths[page]) continue;
        lengths[page] = lengthOf(url);
      }
      best[page] = url;
    }
    for (let page = 0; page < best.length; page++) if (best[page] !== NONE) best[page] = recordOf[best[page]];
    return best;
  };
  const captured = new Uint8Array(pages.count);
  recordsOfPages(captures.capture).forEach((record, page) => {
    captured[page] = Number(record !== NONE);
  });
  writer.add('captured', captured);
  writer.add('titleRecord', recordsOfPages(captures.title));
  writer.add('textRecord', recordsOfPages(captures.text));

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
    const names = records > 0 ? spellingsOf(context, urls, index) : new Uint32Array();
    for (const table of [urls.urlOf, pages.ofUrl]) lookUp(names, table);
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
  for (let url = 0; url < urls.count; url++) {
    if (captures.redirect[url] === NONE || pages.ofUrl[url] === NONE) continue;
    aliases.push(urls.shown[url]);
    aliasPages.push(pages.ofUrl[url]);
  }
  writer.add('aliases', aliases.view());
  writer.add('aliasPages', aliasPages.view());
  return captured.reduce((sum, one) => sum + one, 0);
}
