// Step 7 of the merge: where in the shards each page's title, text and anchors are.
import { NONE } from '../../../core/arrays.js';
import { buildAdjacency } from '../../../core/csr.js';
import { writeAdjacency } from '../../../store/adjacency.js';
import { BlobWriter, writeBlobs } from '../../../store/blobs.js';
import type { SectionWriter } from '../../../store/section-writer.js';
import type { Captures } from './captures.js';
import type { Pages } from './pages.js';
import type { OpenShard, Spellings } from './spellings.js';
import type { Urls } from './urls.js';

export interface Merged {
  readonly shards: OpenShard[];
  readonly spellings: Spellings;
  readonly urls: Urls;
  readonly captures: Captures;
  readonly pages: Pages;
}

/** Writes the sections that `PageContent` reads, and returns the number of captured pages. */
export function writeContent(writer: SectionWriter, { shards, spellings, urls, captures, pages }: Merged): number {
  const pageOf = (url: number) => pages.ofSource[url];

  // Where several URLs make one page, as at host grain, the shortest that has a record speaks for it.
  const recordsOfPages = (recordOf: Uint32Array) => {
    const best = new Uint32Array(pages.count).fill(NONE);
    const lengthOf = (url: number) => spellings.names.byteLength(urls.shown[url]);
    for (let url = 0; url < urls.count; url++) {
      const page = pageOf(url);
      if (page !== NONE && recordOf[url] !== NONE && (best[page] === NONE || lengthOf(url) < lengthOf(best[page])))
        best[page] = url;
    }
    return best.map((url) => (url === NONE ? NONE : recordOf[url]));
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
  shards.forEach((shard, index) => {
    const names = shard.records > 0 ? spellings.ofShard[index] : new Uint32Array();
    writer.append(names.map((spelling) => pages.ofUrl[urls.groupOf[spelling]]));
    firstRecord[index + 1] = firstRecord[index] + shard.records;
    firstName[index + 1] = firstName[index] + names.length;
  });
  writer.end('pageOfName');
  writer.add('firstRecord', firstRecord);
  writer.add('firstName', firstName);
  writeBlobs(
    writer,
    'shards',
    shards.map(({ file }) => file),
  );
  return captured.reduce((sum, one) => sum + one, 0);
}

/** The URLs that redirect to a page, in key order, so that a label or a typed URL can follow them too. */
export function writeAliases(writer: SectionWriter, { spellings, urls, captures, pages }: Merged): void {
  const aliases = new BlobWriter(writer);
  const isAlias = (url: number) => captures.redirect[url] !== NONE && pages.ofUrl[url] !== NONE;
  for (let url = 0; url < urls.count; url++) {
    if (isAlias(url)) aliases.add(spellings.names.scratch, spellings.names.read(urls.shown[url]));
  }
  aliases.end('aliases');
  writer.add(
    'aliasPages',
    pages.ofUrl.filter((_, url) => isAlias(url)),
  );
}
