// The part of the Web that a crawl knows, and the priority of each of its unfetched URLs.
//
// This is the focused crawler of Chakrabarti, van den Berg and Dom (1999): a classifier rates each page, its links
// inherit the rating, and a distiller runs HITS now and then, with links weighted by the relevance of their targets,
// to move up the unvisited links of good hubs. It departs from that in also judging each link by its own URL and
// anchor, and in passing half of a page's rating on through a page that is off the topic. The apprentice weighs these.

import { createHash } from 'node:crypto';
import type { HtmlPage } from '../../formats/html/parse.js';
import type { Seed } from '../../formats/seeds.js';
import { MARKS } from '../../url/link-marks.js';
import { normalise, parseUrl } from '../../url/normalise.js';
import { hits, onSites } from '../rank/index.js';
import { bareHost } from './addresses.js';
import { Apprentice, type Evidence, linkFeatures, NO_EVIDENCE } from './apprentice.js';
import type { Focus, Judgement } from './focus.js';
import { Frontier, type Waiting } from './frontier.js';
import type { CrawlSettings } from './settings.js';
import { isTrap, repeatsIn } from './traps.js';

export interface Target extends Waiting, Evidence {
  readonly url: string;
  /** Links from a seed, and redirects since the last link. */
  depth: number;
  readonly hops: number;
  seed?: Seed;
  /** Once it is fetched. */
  relevance?: number;
  redirect?: Target;
  /** If it answered with a redirect: the cookies that it was asked with, and how often it has been asked again. */
  redirectedWith?: string;
  retries?: number;
}

type Discovery = Pick<Target, 'depth' | 'hops' | 'seed'> & Evidence;

/**
 * priority = DEPTH_WEIGHT / (1 + depth)^2 + the apprentice's estimate, so where no link scores well the order is
 * breadth-first, which finds the hubs. This and the weights below were chosen on WebKB and Wikispeedia.
 */
const DEPTH_WEIGHT = 0.4;
/** The apprentice learns to predict max(relevance, HUB_WEIGHT * hub score). */
const HUB_WEIGHT = 0.5;
const SEED_PRIORITY = 2;
/** A page passes on max(its relevance, DECAY * what it inherited) to its links. */
const DECAY = 0.5;
/** Without it, the page budget would go to whichever hosts happen to be free while the good ones rest. */
const PATIENCE = 0.5;
/** Milliseconds beyond the delay for which a good host is waited for. */
const SHORT_REST = 4000;
/** Hub scores and the apprentice are renewed after this many pages, or this share of all so far if that is more. */
const RENEWAL = { pages: 10, share: 0.05 };
/** Links inside a site are mostly navigation, but a crawl of one site has no others. */
const INSIDE_HOST = 0.25;
/** Each known URL is an object; this many take about a gigabyte. */
const MAX_KNOWN = 1_000_000;
const MAX_URL_LENGTH = 2000;
/** A site that sets a new cookie with every redirect would otherwise be asked for ever. */
const MAX_COOKIE_RETRIES = 2;
const UNENDORSED = MARKS.nofollow | MARKS.sponsored | MARKS.ugc;
const NOT_A_PAGE =
  /\.(?:jpe?g|gif|png|webp|avif|svg|ico|bmp|tiff?|xbm|css|js|pdf|e?ps|dvi|docx?|xlsx?|pptx?|zip|gz|tgz|bz2|xz|z|tar|rar|7z|exe|dmg|iso|mp[34g]|mpeg|mov|avi|webm|wav|ogg|au|woff2?|ttf)$/i;

/** URLs are known by their normal form. No normal form is like this key, which stands for one spelling. */
const exactKey = (url: string): string => `=${url}`;

export class KnownWeb {
  readonly frontier: Frontier<Target>;
  /** Links that were not followed, by why. */
  readonly passedOver = { tooManyRedirects: 0, frontierFull: 0, traps: 0 };
  private readonly settings: CrawlSettings;
  private readonly focus: Focus;
  private readonly isInScope: (url: string) => boolean;
  private readonly known = new Map<string, Target>();
  private readonly pages: { page: Target; links: Target[] }[] = [];
  /** Hashes of each page's host, title and text. */
  private readonly contents = new Set<string>();
  private readonly apprentice = new Apprentice();
  private nextRenewal = RENEWAL.pages;

  constructor(settings: CrawlSettings, focus: Focus, seeds: readonly Seed[]) {
    this.settings = settings;
    this.focus = focus;
    this.isInScope = settings.within.length > 0 ? onSites(settings.within) : () => true;
    this.frontier = new Frontier(this.isFocused ? PATIENCE : 0, 1000 * settings.delay + SHORT_REST);
    for (const seed of seeds) this.reach(new URL(seed.url), { depth: 0, hops: 0, seed, ...NO_EVIDENCE });
  }

  get waiting(): number {
    let count = 0;
    for (const { isWaiting } of this.known.values()) count += Number(isWaiting);
    return count;
  }

  private get isFocused(): boolean {
    return this.settings.strategy === 'focused';
  }

  /** Takes a URL that an earlier run fetched off the frontier. That run may have had other seeds. */
  recall(url: string): Target {
    const discovery = { depth: 0, hops: 0, ...NO_EVIDENCE };
    const key = normalise(url);
    const target = this.known.get(exactKey(url)) ?? this.known.get(key) ?? this.add(new URL(url), key, discovery);
    target.isWaiting = false;
    return target;
  }

  /** A redirect back to a URL that redirected is followed if the site has set cookies since: it was a cookie check. */
  addRedirect(from: Target, location: string, cookiesFor: (url: string) => string): void {
    const url = this.followable(location, from.seed !== undefined);
    if (!url || this.countTrap(isTrap(url, new URL(from.url)))) return;
    if (from.hops >= this.settings.maxRedirects) {
      this.passedOver.tooManyRedirects++;
      return;
    }
    // A redirect to another spelling of the same page, as with a session id, must not count as seen.
    const usual = normalise(url.href);
    const isRespelt = usual === normalise(from.url) && this.known.get(usual)?.url !== url.href;
    const key = isRespelt ? exactKey(url.href) : usual;
    const { depth, hops, seed, guess, inherited, hub, features } = from;
    const to = this.reach(url, { depth, hops: hops + 1, seed, guess, inherited, hub, features }, key);
    from.redirect = to;
    if (to?.redirectedWith === undefined || to.isWaiting || to.redirectedWith === cookiesFor(to.url)) return;
    to.retries = (to.retries ?? 0) + 1;
    if (to.retries > MAX_COOKIE_RETRIES) return;
    to.redirect = undefined;
    this.frontier.put(to);
  }

  addPage(page: Target, content: HtmlPage): Judgement {
    const { maxDepth = Number.POSITIVE_INFINITY } = this.settings;
    const judgement = this.focus.judge(page.url, content, page.seed);
    page.relevance = judgement.relevance;
    const inherited = Math.max(page.relevance, DECAY * page.inherited);
    const links = new Set<Target>();
    const source = new URL(page.url);
    const isCopyInTrap = this.isCopy(page, content) && repeatsIn(source) > 0;
    for (const link of page.depth < maxDepth ? content.links : []) {
      const url = link.marks & UNENDORSED ? undefined : this.followable(link.url, false);
      if (!url) continue;
      const key = normalise(url.href);
      const goesDeeper = isCopyInTrap && repeatsIn(url) >= repeatsIn(source);
      if (!this.known.has(key) && this.countTrap(goesDeeper || isTrap(url, source))) continue;
      const isOpen = this.isFocused && this.known.get(key)?.isWaiting !== false;
      const guess = isOpen ? this.focus.guess(url.href, link.anchor) : 0;
      const features = isOpen ? linkFeatures(url, link.anchor, page.url) : [];
      const target = this.reach(url, { depth: page.depth + 1, hops: 0, guess, inherited, hub: 0, features }, key);
      if (target && target !== page) links.add(target);
    }
    this.pages.push({ page, links: this.isFocused ? [...links] : [] });
    if (this.isFocused && this.pages.length >= this.nextRenewal) this.renew();
    return judgement;
  }

  private isCopy({ host }: Target, { title, text }: HtmlPage): boolean {
    const before = this.contents.size;
    return this.contents.add(createHash('sha1').update(`${host} ${title} ${text}`).digest('base64')).size === before;
  }

  private countTrap(isInTrap: boolean): boolean {
    if (isInTrap) this.passedOver.traps++;
    return isInTrap;
  }

  private followable(written: string, isSeed: boolean): URL | undefined {
    const url = /^https?:/.test(written) && written.length <= MAX_URL_LENGTH ? parseUrl(written) : undefined;
    if (!url || url.username || url.password || NOT_A_PAGE.test(url.pathname)) return undefined;
    return isSeed || this.isInScope(url.href) ? url : undefined;
  }

  private add(url: URL, key: string, discovery: Discovery): Target {
    const target = {
      id: this.known.size,
      url: url.href,
      host: bareHost(url),
      priority: -1,
      isWaiting: true,
      ...discovery,
    };
    this.known.set(key, target);
    return target;
  }

  /** Notes one more way to a URL, and moves it up if that is better than those before. */
  private reach(url: URL, discovery: Discovery, key = normalise(url.href)): Target | undefined {
    if (!this.known.has(key) && this.known.size >= MAX_KNOWN) {
      this.passedOver.frontierFull++;
      return undefined;
    }
    const target = this.known.get(key) ?? this.add(url, key, discovery);
    if (!target.isWaiting) return target;
    target.depth = Math.min(target.depth, discovery.depth);
    target.seed ??= discovery.seed;
    if (this.apprentice.weigh(discovery.features) > this.apprentice.weigh(target.features))
      target.features = discovery.features;
    target.guess = Math.max(target.guess, discovery.guess);
    target.inherited = Math.max(target.inherited, discovery.inherited);
    const priority = this.priorityOf(target);
    if (priority > target.priority) this.frontier.put(Object.assign(target, { priority }));
    return target;
  }

  private priorityOf(target: Target): number {
    if (target.seed) return SEED_PRIORITY;
    const nearness = DEPTH_WEIGHT / (1 + target.depth) ** 2;
    return this.isFocused ? nearness + this.apprentice.expect(target) : nearness;
  }

  private renew(): void {
    const { pages, known, frontier } = this;
    this.nextRenewal = pages.length + Math.max(RENEWAL.pages, RENEWAL.share * pages.length);
    const scores = hubScores(pages);
    // A fetched page keeps the evidence that it was chosen on, which its own relevance has had no part in.
    for (const target of known.values()) if (target.isWaiting) target.hub = 0;
    pages.forEach(({ links }, k) => {
      for (const target of links) if (target.isWaiting) target.hub = Math.max(target.hub, scores[k]);
    });
    this.apprentice.learn(
      pages.flatMap(({ page }, k) =>
        page.seed ? [] : { evidence: page, value: Math.max(page.relevance ?? 0, HUB_WEIGHT * scores[k]) },
      ),
    );
    frontier.clear();
    for (const target of known.values()) {
      if (target.isWaiting) frontier.put(Object.assign(target, { priority: this.priorityOf(target) }));
    }
  }
}

/**
 * Each page's hub score, with 1 for the best. HITS is stopped after a few rounds, on purpose: at its limit all the
 * score would have drained into the one densest cluster, and the hubs of every other would get none.
 */
function hubScores(pages: readonly { page: Target; links: Target[] }[]): Float64Array {
  const numbers = new Map(pages.map(({ page }, k) => [page, k]));
  const offsets = new Uint32Array(pages.length + 1);
  const [columns, weights]: number[][] = [[], []];
  pages.forEach(({ page, links }, k) => {
    const reached = new Set(links.flatMap((link) => numbers.get(link.redirect ?? link) ?? []));
    for (const column of [...reached].sort((a, b) => a - b)) {
      const { relevance = 0, host } = pages[column].page;
      if (relevance === 0) continue;
      columns.push(column);
      weights.push(relevance * (host === page.host ? INSIDE_HOST : 1));
    }
    offsets[k + 1] = columns.length;
  });
  const all = Uint32Array.from(pages.keys());
  const graph = {
    hubs: all,
    authorities: all,
    offsets,
    columns: Uint32Array.from(columns),
    weights: Float64Array.from(weights),
  };
  const { hubs } = hits(graph, { maxIterations: 2 });
  const best = hubs.reduce((most, score) => Math.max(most, score), 0);
  return hubs.map((score) => (score > 0 ? Math.sqrt(score / best) : 0));
}
