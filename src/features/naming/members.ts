// Which members of a group are read to name it, who speaks for them, and which are given as examples.
import { IdTable } from '../../core/id-table.js';
import type { GroupTexts } from './shared-phrases.js';
import { cut, LABEL_BYTES, OPENING_BYTES, type PageTexts, type Text, TextKind, urlText } from './texts.js';
import type { Titles } from './titles.js';

/** The pages to name, each side best first. They must not both be empty. */
export interface Members {
  readonly hubs: Uint32Array;
  readonly authorities: Uint32Array;
  /** Beside `authorities`. With them, authorities that tie are told apart by in-degree and not by their order. */
  readonly authorityScores?: ArrayLike<number>;
}

/** How many members of each side are read at most. */
export interface ReadLimits {
  readonly authorities: number;
  readonly hubs: number;
}

const ANCHOR_HUBS = 12;
const ANCHORS_PER_PAGE = 4;
/** On fewer sites than this, a group's pages speak for themselves. */
const MIN_SITES = 3;
const TOP_SITES = 5;
/** Authorities within this share of the best score tie, and the best known of them are the examples. */
const TIE = 0.2;
const MAX_TIED = 64;

/** The first half of the limit, and as many again spread over the rest: the order of ties is the alphabet's. */
function toRead(side: Uint32Array, limit: number): Uint32Array {
  if (side.length <= limit) return side;
  const half = limit >> 1;
  return side
    .slice(0, limit)
    .map((page, k) =>
      k < half ? page : side[half + Math.floor(((k - half) * (side.length - half)) / (limit - half))],
    );
}

function internAll(pages: Uint32Array, table: IdTable): void {
  for (let k = 0; k < pages.length; k++) table.intern(pages[k]);
}

export class MemberReader {
  private readonly source: PageTexts;
  private readonly titles: Titles;
  private readonly pages = new IdTable();
  private readonly sites = new IdTable();

  constructor(source: PageTexts, titles: Titles) {
    this.source = source;
    this.titles = titles;
  }

  /** A page's URL, title and opening words. */
  ownTexts(page: number, speaker: number, texts: Text[] = []): Text[] {
    const { content } = this.source;
    texts.push({ bytes: urlText(this.source.urlBytes(page)), kind: TextKind.url, speaker });
    if (!content) return texts;
    const [title, text] = [content.title(page), content.text(page, OPENING_BYTES + 1)];
    if (title.length > 0 && !this.titles.isStock(title)) {
      texts.push({ bytes: cut(title, LABEL_BYTES), kind: TextKind.title, speaker });
    }
    if (text.length > 0) texts.push({ bytes: cut(text, OPENING_BYTES), kind: TextKind.opening, speaker });
    return texts;
  }

  read(group: Members, limits: ReadLimits): GroupTexts {
    const { source, pages, sites } = this;
    pages.clear();
    sites.clear();
    internAll(toRead(group.authorities, limits.authorities), pages);
    const authorities = pages.size;
    internAll(toRead(group.hubs, limits.hubs), pages);
    const read = pages.keys.view();
    const siteOf = Array.from(read, (page) => sites.intern(source.siteNumber(page)));
    const bySite = sites.size >= MIN_SITES || sites.size === read.length;
    const speakerOf = bySite ? siteOf : siteOf.map((_, k) => k);

    const texts: Text[] = [];
    for (let k = 0; k < read.length; k++) this.ownTexts(read[k], speakerOf[k], texts);
    const anchors = new Uint8Array(read.length);
    for (const hub of source.content ? toRead(group.hubs, ANCHOR_HUBS) : []) {
      const citer = bySite ? source.siteNumber(hub) : hub;
      source.eachLink(hub, (link) => {
        const k = pages.find(link.target);
        const bytes = k >= 0 && anchors[k] < ANCHORS_PER_PAGE ? link.anchorBytes() : undefined;
        if (!bytes?.length) return;
        anchors[k]++;
        texts.push({ bytes: cut(bytes, LABEL_BYTES), kind: TextKind.anchor, speaker: speakerOf[k], citer });
      });
    }
    let first = 0;
    for (let k = 0; k < authorities; k++) first = Math.max(first, speakerOf[k] + 1);
    return { texts, weights: sideWeights(first, (bySite ? sites.size : read.length) - first), firstHub: first };
  }

  /** The best page of each of the leading sites; on one site, the best pages. */
  leaders({ hubs, authorities, authorityScores: scores }: Members): { ofSites: number[]; examples: number[] } {
    const { source } = this;
    const ranked = scores ? this.withTiesBroken(authorities, scores) : authorities;
    const [ofSites, sites]: number[][] = [[], []];
    for (const side of [ranked, hubs]) {
      for (let k = 0; k < Math.min(side.length, MAX_TIED) && ofSites.length < TOP_SITES; k++) {
        const site = source.siteNumber(side[k]);
        if (!sites.includes(site) && sites.push(site)) ofSites.push(side[k]);
      }
    }
    const isOneSite = ofSites.length < MIN_SITES && ranked.length > ofSites.length;
    return { ofSites, examples: isOneSite ? Array.from(ranked.subarray(0, TOP_SITES)) : ofSites };
  }

  private withTiesBroken(authorities: Uint32Array, scores: ArrayLike<number>): Uint32Array {
    let tied = 1;
    while (tied < authorities.length && scores[tied] >= (1 - TIE) * scores[0]) tied++;
    if (tied < 2) return authorities;
    const first = Array.from(toRead(authorities.subarray(0, tied), MAX_TIED), (page) => ({
      page,
      // The fraction is a hash of the page, for where in-degrees tie too.
      fame: this.source.inRows.degree(page) + (Math.imul(page + 1, 0x9e3779b1) >>> 0) / 2 ** 32,
    })).sort((a, b) => b.fame - a.fame);
    return Uint32Array.of(...first.map(({ page }) => page), ...authorities.subarray(tied, tied + MAX_TIED));
  }
}

/** A side of n speakers weighs in proportion to the square root of n, so a few hubs are heard beside many authorities. */
function sideWeights(authorities: number, hubs: number): number[] {
  const total = Math.sqrt(authorities) + Math.sqrt(hubs);
  const weights: number[] = [];
  for (let k = 0; k < authorities + hubs; k++)
    weights.push(1 / (total * Math.sqrt(k < authorities ? authorities : hubs)));
  return weights;
}
