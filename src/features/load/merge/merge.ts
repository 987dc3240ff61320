// Merges shards into one snapshot. The result depends on what the shards hold, not on how the inputs were cut.
import { join } from 'node:path';
import { transpose } from '../../../core/csr.js';
import { rowsInMemory } from '../../../core/rows.js';
import { freeDeadArrays } from '../../../runtime/memory.js';
import type { Workers } from '../../../runtime/workers.js';
import { BlobWriter } from '../../../store/blobs.js';
import { writeAllRows } from '../../../store/rows/index.js';
import { SectionFile } from '../../../store/section-file.js';
import { SMALL_BLOCKS } from '../../../store/section-format.js';
import { writeSections } from '../../../store/section-writer.js';
import { bareHostsOf } from '../../../url/bare-host.js';
import { Choice } from '../../../url/choice.js';
import { Identity } from '../../../url/identity.js';
import type { LoadSettings } from '../settings.js';
import type { ShardRecord } from '../shard.js';
import { chooseCaptures } from './captures.js';
import { writeAliases, writeContent } from './content.js';
import { mergeLinks } from './graph.js';
import { choosePages } from './pages.js';
import { RawLinks } from './raw-links.js';
import { findSites } from './sites.js';
import { joinSlashTwins } from './slashes.js';
import { Spellings } from './spellings.js';
import { groupUrls } from './urls.js';

export interface MergeJob {
  /** Holds the shards, and gets graph.bin and pages.bin. */
  readonly folder: string;
  readonly shards: ShardRecord[];
  readonly settings: LoadSettings;
  readonly workers: Workers;
  readonly skip: (what: string, count: number) => void;
}

export function mergeShards(job: MergeJob) {
  const { out, marked, siteOf, ...counts } = mergeForward(job);
  job.workers.progress('reversing links');
  freeDeadArrays();
  writeAllRows(join(job.folder, 'out'), out, marked);
  writeAllRows(join(job.folder, 'in'), transpose(out));
  writeSections(join(job.folder, 'graph.bin'), { siteOf }, SMALL_BLOCKS);
  return { ...counts, links: out.targets.length };
}

function mergeForward({ folder, shards: records, settings, workers, skip }: MergeJob) {
  const shards = records.map((shard) => ({ ...shard, sections: new SectionFile(join(folder, shard.file)) }));
  const step = (name: string) => (done: number) => workers.progress(name, done, shards.length, 'shards');

  const spellings = new Spellings(shards, step('numbering pages'));
  if (spellings.unnamedVertices > 0) {
    workers.warn(
      `${spellings.unnamedVertices} page numbers are in no vertex file, and keep their numbers as names. Is a part missing?`,
    );
  }
  const bareHosts = bareHostsOf(spellings.names);
  const identity = new Identity(settings, { bareHosts });
  workers.progress('sorting pages');
  const urls = groupUrls(spellings.names, identity);
  freeDeadArrays();
  const captures = chooseCaptures({
    shards,
    urls: urls.count,
    urlsOf: (shard) => spellings.ofShard[shard].map((spelling) => urls.groupOf[spelling]),
    nameOf: (url) => spellings.names.text(urls.shown[url]),
    onCaptured(url, shard, name) {
      urls.shown[url] = spellings.ofShard[shard][name];
    },
    skip,
  });
  if (captures) joinSlashTwins(spellings.names, urls, captures, identity);
  const links = new RawLinks(shards, spellings, urls, captures?.linkRecords ?? new Uint32Array());
  const pages = choosePages(spellings.names, urls, captures, links, {
    identity,
    choice: new Choice(settings),
    skip,
    onShard: step('choosing pages'),
  });

  let captured = 0;
  const shown = pages.shown.subarray(0, pages.count);
  workers.progress('saving pages');
  writeSections(
    join(folder, 'pages.bin'),
    (writer) => {
      const names = new BlobWriter(writer);
      pages.names.each(shown, (name, length) => names.add(name, length));
      names.end('urls');
      if (!captures) return;
      const merged = { shards, spellings, urls, captures, pages };
      captured = writeContent(writer, merged);
      writeAliases(writer, merged);
    },
    SMALL_BLOCKS,
  );
  const { unnamedVertices } = spellings;
  const graph = mergeLinks(links, pages, step('building the graph'));
  const sites = findSites(
    {
      pages: pages.count,
      eachName: (visit) => pages.names.each(shown, visit),
      url: (page) => pages.names.text(shown[page]),
      row: rowsInMemory(graph.out).row,
    },
    identity,
  );
  return { pages: pages.count, captured, unnamedVertices, bareHosts, ...sites, ...graph };
}
