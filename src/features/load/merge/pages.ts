// From URLs to pages. Redirects are followed, the user's filters applied, and URLs that only a replaced capture
// mentioned are dropped.
import { NONE, sharedUint32 } from '../../../core/arrays.js';
import { BitSet } from '../../../core/bit-set.js';
import { MAX_PAGES } from '../../../core/csr.js';
import { MAX_NAME_BYTES } from '../../../core/names.js';
import type { Shared } from '../../../runtime/shared-arrays.js';
import type { Task } from '../../../runtime/task.js';
import { Choice } from '../../../url/choice.js';
import type { Identity } from '../../../url/identity.js';
import type { LinkKernel } from '../pairs/link-kernel.js';
import { newSorter } from '../pairs/link-sorter.js';
import { scratch } from '../scratch.js';
import type { Captures } from './captures.js';
import { type MergeContext, shardGroups } from './context.js';
import { type EndTables, type LinkedShard, ShardLinks, type UrlLookup } from './shard-links.js';
import { Spelling } from './sorted-names.js';
import type { Urls } from './urls.js';

export interface Pages {
  readonly count: number;
  /** The spelling that is shown for each page. */
  readonly shown: Uint32Array;
  /** For each URL, the page that a link to it reaches, or NONE. */
  readonly ofUrl: Uint32Array;
  /** The same, but NONE for a URL whose own text and links are not used. */
  readonly ofSource: Uint32Array;
}

/** Stand in the place of a URL that is left out, and say why. */
const FILTERED = MAX_PAGES;
const UNNAMED = MAX_PAGES + 1;

export const endTables = (source: Uint32Array, target: Uint32Array): EndTables =>
  source === target ? { target } : { source, target };

interface UseInput {
  shards: LinkedShard[];
  lookup: UrlLookup;
  tables: Shared<EndTables>;
  urls: number;
}

/** Returns a bit for each URL that is an end of a link or a declared page, and the links lost to each cause. */
export const findUsed: Task<UseInput, { packed: Uint32Array; lost: number[] }> = {
  name: 'load/findUsed',
  run({ shards, lookup, tables, urls }, place) {
    const used = new BitSet(urls);
    const lost = [0, 0];
    const { kernel } = scratch(newSorter, place.run);
    for (const shard of shards) {
      const links = new ShardLinks(place, shard, lookup, tables);
      links.eachNode((url) => url < FILTERED && used.add(url));
      links.each(kernel, (groups) => useEnds(kernel, groups, used, lost));
    }
    return { packed: used.pack(), lost };
  },
};

function useEnds({ sources, ends, targets }: LinkKernel, groups: number, used: BitSet, lost: number[]): void {
  for (let group = 0, k = 0; group < groups; group++) {
    const source = sources[group];
    let isUsed = false;
    for (const end = ends[group]; k < end; k++) {
      const target = targets[k];
      if ((source | target) >= FILTERED) lost[Math.max(source, target) - FILTERED]++;
      else {
        isUsed = true;
        used.add(target);
      }
    }
    if (isUsed) used.add(source);
  }
}

export async function choosePages(
  context: MergeContext,
  identity: Identity,
  urls: Urls,
  captures: Captures | undefined,
  { shards, lookup }: Pick<UseInput, 'shards' | 'lookup'>,
): Promise<Pages> {
  const { workers, skip, small } = context;
  const { asSource, asTarget } = destinations(context, identity, urls, captures);
  const losesNone = !captures && !urls.hasRenamed && asSource === asTarget && !asTarget.includes(UNNAMED);
  if (losesNone && context.shards.every(({ isAllLinked }) => isAllLinked))
    return { count: urls.count, shown: urls.shown, ofUrl: asTarget, ofSource: asSource };

  const used = new BitSet(urls.count);
  for (let url = 0; captures && url < urls.count; url++) {
    if (captures.capture[url] === NONE && captures.title[url] === NONE) continue;
    if (asSource[url] < FILTERED) used.add(asSource[url]);
    if (asSource[url] === UNNAMED) skip('pages whose name is empty or too long', 1);
  }
  const tables = workers.share('destinations', endTables(asSource, asTarget));
  const inputs = shardGroups(context).map((group) => ({
    shards: group.map(({ index }) => shards[index]),
    lookup,
    tables,
    urls: urls.count,
  }));
  for await (const { packed, lost } of workers.each(findUsed, inputs, { step: 'choosing pages', small })) {
    used.addPacked(packed);
    skip('links outside the chosen URLs', lost[0]);
    skip(`links whose source or target is empty or longer than ${MAX_NAME_BYTES} bytes`, lost[1]);
  }
  workers.unshare(tables);

  const count = used.count();
  const shown = sharedUint32(count);
  for (let url = 0, page = 0; url < urls.count; url++) if (used.bit(url)) shown[page++] = urls.shown[url];
  for (const table of new Set([asSource, asTarget])) {
    for (let url = 0; url < table.length; url++)
      table[url] = table[url] < FILTERED && used.bit(table[url]) ? used.rank(table[url]) : NONE;
  }
  return { count, shown, ofUrl: asTarget, ofSource: asSource };
}

/** The URL that each URL stands for after redirects, as a link's source and as its target, or why it is left out. */
function destinations(context: MergeContext, identity: Identity, urls: Urls, captures: Captures | undefined) {
  const asTarget = sharedUint32(urls.count);
  for (let url = 0; url < urls.count; url++) asTarget[url] = url;
  if (captures) context.skip('redirect loops', followRedirects(captures.redirect, asTarget));
  const empty = urls.names.lowerBound(identity.key(''));
  if (empty < urls.names.count && urls.names.read(empty) === 0) asTarget[urls.urlOf[empty]] = UNNAMED;
  if (!new Choice(context.settings).byName) return { asSource: asTarget, asTarget };

  const has = (url: number, flag: number) => (urls.flags[urls.shown[url]] & flag) !== 0;
  const asSource = sharedUint32(urls.count);
  for (let url = 0; url < urls.count; url++) {
    const to = asTarget[url];
    if (to < FILTERED && (has(url, Spelling.isExcluded) || has(to, Spelling.isExcluded))) asTarget[url] = FILTERED;
    asSource[url] = to < FILTERED && has(url, Spelling.isNotRead) ? FILTERED : asTarget[url];
  }
  return { asSource, asTarget };
}

/** Points `final` at the end of each chain. The URLs of a loop become one page, the first of them. Counts the loops. */
function followRedirects(redirect: Uint32Array, final: Uint32Array): number {
  const ON_PATH = 1;
  const DONE = 2;
  const state = new Uint8Array(redirect.length);
  let loops = 0;
  for (let start = 0; start < redirect.length; start++) {
    let at = start;
    for (; state[at] === 0 && redirect[at] !== NONE; at = redirect[at]) state[at] = ON_PATH;
    let end = final[at];
    if (state[at] === ON_PATH) {
      loops++;
      for (let url = redirect[at]; url !== at; url = redirect[url]) end = Math.min(end, url);
    }
    for (at = start; state[at] === ON_PATH; at = redirect[at]) {
      state[at] = DONE;
      final[at] = end;
    }
  }
  return loops;
}
