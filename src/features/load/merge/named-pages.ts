// The pages of a snapshot whose inputs hold names, and not only numbers.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import type { BitSet } from '../../../core/bit-set.js';
import { transpose } from '../../../core/csr.js';
import { shareFile } from '../../../formats/write/atomic-files.js';
import { writeAdjacency } from '../../../store/adjacency.js';
import { SMALL_BLOCKS } from '../../../store/section-format.js';
import { type SectionWriter, writeSections } from '../../../store/section-writer.js';
import { runFileName } from '../names/page-names.js';
import { findCaptures, ownersOfRecords, writeContent } from './content.js';
import type { MergeContext } from './context.js';
import { foldToGrain } from './grain.js';
import { buildRows } from './links.js';
import { choosePages, endTables, type Pages } from './pages.js';
import type { LinkedShard, UrlLookup } from './shard-links.js';
import { runPath, type SortedNames } from './sorted-names.js';
import type { LinkSource } from './spill.js';
import { identityOf, type KeyRules, numberUrls } from './urls.js';

export const linkedShards = ({ shards }: MergeContext, runs: string[] = []): LinkedShard[] =>
  shards.map(({ path, index, firstRecord, records, links, numberLimit }) => ({
    path,
    index,
    firstRecord,
    records,
    links,
    numberLimit,
    run: runs[index] ?? path,
  }));

/** Puts a file of the merge's folder in the result. */
function keepFile({ result }: MergeContext, from: string, name: string): void {
  rmSync(join(result, name), { force: true });
  shareFile(from, join(result, name));
}

function writeNames(writer: SectionWriter, context: MergeContext, sorted: SortedNames, shown: Uint32Array): void {
  const { name, firsts } = sorted;
  for (let range = 0; range + 1 < firsts.length; range++)
    keepFile(context, runPath(sorted, range), runFileName(name, range));
  writer.add(`${name}.firsts`, Uint32Array.from(firsts));
  if (shown.length < firsts[firsts.length - 1]) writer.add(`${name}.shown`, shown);
}

/** Writes pages.bin, and returns how the links are to be read. */
export async function numberNamedPages(context: MergeContext, numbers: BitSet, keys: KeyRules) {
  const { workers } = context;
  const urls = await numberUrls(context, numbers, keys);
  const { sorted, unnamedVertices, ofRank, urlOf } = urls;
  if (unnamedVertices > 0) {
    workers.warn(
      `${unnamedVertices} page numbers are in no vertex file, and keep their numbers as names. Is a part missing?`,
    );
  }
  const captures = findCaptures(context, urls);
  const owners = captures && ownersOfRecords(context, captures);
  const { words, before } = numbers;
  const arrays = { words, before, ofRank, urlOf, ownerOffsets: owners?.offsets, owners: owners?.targets };
  const lookup: UrlLookup = { arrays: workers.share('urls', arrays), sorted, firstNumber: numbers.startOfRange() };
  const shards = linkedShards(context, urls.runs);
  const sourceOf = (name: string, { ofSource, ofUrl, count }: Pages): LinkSource => ({
    shards,
    lookup,
    tables: workers.share(name, endTables(ofSource, ofUrl)),
    pages: count,
  });

  const unfolded = await choosePages(context, identityOf(keys), urls, captures, { shards, lookup });
  const folded = keys.rules.grain === 'page' ? undefined : await foldToGrain(context, sorted, unfolded, keys);
  const pages = folded ?? unfolded;
  workers.progress('saving pages');
  const write = (writer: SectionWriter) => {
    writeNames(writer, context, sorted, unfolded.shown);
    if (folded) {
      writeNames(writer, context, folded.sorted, folded.shown);
      const offsets = new Uint32Array(unfolded.count + 1).map((_, page) => page);
      writer.add('foldedInto', folded.ofUnfolded);
      writeAdjacency(writer, 'foldedFrom', transpose({ offsets, targets: folded.ofUnfolded }, folded.count));
    }
    return captures ? writeContent(writer, context, urls, captures, pages) : 0;
  };
  const captured = writeSections(join(context.result, 'pages.bin'), write, SMALL_BLOCKS);
  // The links between the pages that were folded, for `Snapshot.pageLinks`.
  if (pages.count < unfolded.count) {
    const source = sourceOf('unfolded-pages', unfolded);
    await buildRows(context, 'unfolded', source);
    workers.unshare(source.tables);
  }
  return { source: sourceOf('pages', pages), captured, unnamedVertices };
}
