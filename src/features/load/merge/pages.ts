// Step 4 of the merge: from URLs to pages. Redirects are followed, the user's filters applied, URLs that only a
// replaced capture mentioned are dropped, and at host or domain grain what is left is folded together.
import { NONE } from '../../../core/arrays.js';
import { MAX_PAGES } from '../../../core/csr.js';
import { MAX_NAME_BYTES, type NameList, NameTable } from '../../../core/names.js';
import type { Choice } from '../../../url/choice.js';
import type { Identity } from '../../../url/identity.js';
import type { Captures } from './captures.js';
import type { RawLinks } from './raw-links.js';
import { groupUrls, type Urls } from './urls.js';

export interface Pages {
  readonly count: number;
  /** Page p is shown as name `shown[p]` of `names`. */
  readonly names: NameList;
  readonly shown: Uint32Array;
  /** For each URL, the page that a link to it reaches, or NONE. */
  readonly ofUrl: Uint32Array;
  /** The same, but NONE for a URL whose own text and links are not used. */
  readonly ofSource: Uint32Array;
  /** Whether a link from a page that is read can have a target that is no page. */
  readonly losesTargets: boolean;
}

type Numbering = Pick<Pages, 'count' | 'names' | 'shown' | 'ofUrl'>;

export interface PageRules {
  readonly identity: Identity;
  readonly choice: Choice;
  readonly skip: (what: string, count: number) => void;
  readonly onShard: (done: number) => void;
}

/** Stand in the place of a URL that is left out, and say why. */
const FILTERED = MAX_PAGES;
const UNNAMED = MAX_PAGES + 1;

export function choosePages(
  spellings: NameTable,
  urls: Urls,
  captures: Captures | undefined,
  links: RawLinks,
  rules: PageRules,
): Pages {
  const { identity, skip } = rules;
  const { asSource, asTarget } = destinations(spellings, urls, captures, rules);
  const ends = links.ends(asSource, asTarget);

  const isUsed = new Uint8Array(urls.count);
  const use = (url: number) => {
    if (url < FILTERED) isUsed[url] = 1;
  };
  links.eachNode(ends.source, use);
  for (let url = 0; captures && url < urls.count; url++) {
    if (captures.capture[url] === NONE && captures.title[url] === NONE) continue;
    use(asSource[url]);
    if (asSource[url] === UNNAMED) skip('pages whose name is empty or too long', 1);
  }
  const lost = [0, 0];
  links.each(ends, (pairs) => useEnds(pairs, isUsed, lost), rules.onShard);
  skip('links outside the chosen URLs', lost[0]);
  skip(`links whose source or target is empty or longer than ${MAX_NAME_BYTES} bytes`, lost[1]);

  const pages =
    identity.rules.grain === 'page'
      ? numberUsed(spellings, urls, isUsed)
      : foldToGrain(spellings, urls, isUsed, identity);
  const pageOf = (url: number) => (url < FILTERED ? pages.ofUrl[url] : NONE);
  const ofUrl = asTarget.map(pageOf);
  return {
    ...pages,
    ofUrl,
    ofSource: asSource === asTarget ? ofUrl : asSource.map(pageOf),
    losesTargets: lost[0] + lost[1] > 0,
  };
}

function useEnds(pairs: Uint32Array, isUsed: Uint8Array, lost: number[]): void {
  for (let k = 0; k < pairs.length; k += 2) {
    const source = pairs[k];
    const target = pairs[k + 1];
    if (source < FILTERED && target < FILTERED) isUsed[source] = isUsed[target] = 1;
    else lost[Math.max(source, target) - FILTERED]++;
  }
}

/** The URL that each URL stands for after redirects, as a link's source and as its target, or why it is left out. */
function destinations(spellings: NameTable, urls: Urls, captures: Captures | undefined, { choice, skip }: PageRules) {
  const final = new Uint32Array(urls.count);
  for (let url = 0; url < urls.count; url++) final[url] = url;
  if (captures) skip('redirect loops', followRedirects(captures.redirect, final));
  const empty = spellings.find(new Uint8Array(), 0, 0);
  if (empty >= 0) final[urls.groupOf[empty]] = UNNAMED;
  if (!choice.byName) return { asSource: final, asTarget: final };

  const nameOf = (url: number) => spellings.text(urls.shown[url]);
  const asTarget = final.map((to, url) =>
    to < FILTERED && (choice.excludes(nameOf(url)) || (to !== url && choice.excludes(nameOf(to)))) ? FILTERED : to,
  );
  return {
    asSource: asTarget.map((to, url) => (to < FILTERED && !choice.reads(nameOf(url)) ? FILTERED : to)),
    asTarget,
  };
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

function numberUsed(names: NameList, urls: Urls, isUsed: Uint8Array): Numbering {
  const ofUrl = new Uint32Array(urls.count);
  const shown = new Uint32Array(urls.count);
  let count = 0;
  for (let url = 0; url < urls.count; url++) {
    ofUrl[url] = isUsed[url] ? count : NONE;
    if (isUsed[url]) shown[count++] = urls.shown[url];
  }
  return { count, names, shown, ofUrl };
}

function foldToGrain(spellings: NameList, urls: Urls, isUsed: Uint8Array, identity: Identity): Numbering {
  const names = new NameTable();
  const nameOf = urls.shown.map((spelling, url) =>
    isUsed[url] ? names.internText(identity.atGrain(spellings.text(spelling))) : NONE,
  );
  const { count, groupOf, shown } = groupUrls(names, identity);
  return { count, names, shown, ofUrl: nameOf.map((name) => (name === NONE ? NONE : groupOf[name])) };
}
