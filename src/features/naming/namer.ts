// Names a group of hubs and authorities by the phrases that many of its sites use and the rest of the snapshot does not.
// It reads the leading members' titles and opening words, and the anchor text with which the hubs cite them. If those
// share no phrase it tries the words of their URLs, and failing that the group is named after its leading authorities.
// The work for one group is bounded, and the snapshot at large is known from a fixed sample.
import { isBoilerplate, isTopical } from '../../text/stop-words.js';
import { isUnspaced, termsOf, urlWords } from '../../text/tokens.js';
import { Background } from './background.js';
import { distinctiveTerms, type Naming, nameOf, type Term } from './choose.js';
import { PhraseCounter, type Text } from './phrases.js';

/** The pages to name, each side best first. */
export interface Members {
  readonly hubs: Uint32Array;
  readonly authorities: Uint32Array;
}

/** What naming reads. A Snapshot is one. */
export interface PageTexts {
  readonly pages: number;
  /** Absent if no page has a title, text or anchors. */
  readonly content: { title(page: number): Buffer; text(page: number, maxBytes: number): Buffer } | undefined;
  url(page: number): string;
  site(page: number): string;
  siteNumber(page: number): number;
  eachLink(page: number, visit: (link: { target: number; anchorBytes(): Buffer }) => void): void;
}

const READ = { authorities: 160, hubs: 48, anchorHubs: 12, urls: 24 };
const SAMPLE = { texts: 4096, urls: 256 };
const OPENING_BYTES = 320;
/** A longer title or anchor is cut to this. */
const LABEL_BYTES = 160;
/** A title is a fit name up to its first dash, bar or colon, if that is short. */
const SHORT_TITLE = /^\s*(.{4,28}?)\s*(?:$|\s[-–—·•]\s|[|:,(])/u;
const TOP_SITES = 5;
/** A title that so many pages of the sample have is no page's own: "Untitled Document", "Not Found". */
const STOCK_TITLE_PAGES = 20;
const NOTHING = Buffer.alloc(0);

export class Namer {
  private readonly source: PageTexts;
  private readonly counter = new PhraseCounter();
  private ofTexts: Background | undefined;
  private stockTitles: Set<string> | undefined;
  private ofUrls: Background | undefined;

  constructor(source: PageTexts) {
    this.source = source;
  }

  /** Here each side is best first, and they must not both be empty. */
  name(group: Members): Naming {
    const leaders = this.leaders(group);
    const sites = leaders.map((page) => this.source.site(page));
    const titles = leaders.map((page) => this.source.content && this.shortTitle(page));
    const share = (group.hubs.length + group.authorities.length) / this.source.pages;
    let terms = this.source.content ? this.termsOfTexts(group, share) : [];
    const hasWords = sites.some((site) => /\D/.test(site));
    if (hasWords && !terms.some(({ telling }) => telling) && !titles.some(Boolean))
      terms = this.termsOfUrls(group, share);
    const name = nameOf(terms, [...new Set(titles.map((title, k) => title ?? sites[k]))]);
    return { name, terms: terms.map(({ text }) => text), sites };
  }

  private shortTitle(page: number): string | undefined {
    const short = SHORT_TITLE.exec(this.title(page).toString())?.[1];
    const words = termsOf(short ?? '');
    return words.some(isTopical) && !words.some(isBoilerplate) ? short : undefined;
  }

  private termsOfTexts({ hubs, authorities }: Members, share: number): Term[] {
    const leading = [...new Set([...authorities.subarray(0, READ.authorities), ...hubs.subarray(0, READ.hubs)])];
    const texts = new Map(leading.map((page) => [page, this.ownTexts(page)]));
    for (const hub of hubs.subarray(0, READ.anchorHubs)) {
      this.source.eachLink(hub, (link) => {
        const cited = texts.get(link.target);
        if (cited && cited.length < READ.anchorHubs) cited.push(label(link.anchorBytes()));
      });
    }
    this.ofTexts ??= this.background(SAMPLE.texts, (page) => this.ownTexts(page));
    return this.terms(texts, share, this.ofTexts);
  }

  private termsOfUrls({ authorities }: Members, share: number): Term[] {
    const leading = [...authorities.subarray(0, READ.urls)];
    const words = (page: number) => [label(Buffer.from(wordsOfUrl(this.source.url(page), this.source.site(page))))];
    this.ofUrls ??= this.background(SAMPLE.urls, words);
    return this.terms(new Map(leading.map((page) => [page, words(page)])), share, this.ofUrls);
  }

  private terms(textsOfPages: Map<number, Text[]>, share: number, background: Background): Term[] {
    const bySite = new Map<number, Text[]>();
    for (const [page, texts] of textsOfPages) {
      const site = this.source.siteNumber(page);
      const said = texts.filter(({ bytes }) => bytes.length > 0);
      if (said.length > 0) bySite.set(site, [...(bySite.get(site) ?? []), ...said]);
    }
    const sites = [...bySite.values()].map((texts) => texts.sort((a, b) => Number(b.isLabel) - Number(a.isLabel)));
    return distinctiveTerms(this.counter.shared(sites), sites.length, share, background);
  }

  /** Nothing, if it is one that software gives to any page. */
  private title(page: number): Buffer {
    const { content } = this.source;
    if (!content) return NOTHING;
    this.stockTitles ??= stockTitles(this.sample(SAMPLE.texts).map((page) => content.title(page).toString()));
    const title = content.title(page);
    return this.stockTitles.has(title.toString()) ? NOTHING : title;
  }

  private ownTexts(page: number): Text[] {
    const { content } = this.source;
    if (!content) return [];
    return [
      label(this.title(page)),
      { bytes: cut(content.text(page, OPENING_BYTES + 1), OPENING_BYTES), isLabel: false },
    ];
  }

  private background(size: number, textsOf: (page: number) => Text[]): Background {
    return new Background(this.sample(size).map((page) => textsOf(page).map(({ bytes }) => bytes)));
  }

  private sample(size: number): number[] {
    const { pages } = this.source;
    const taken = Math.min(size, pages);
    return Array.from({ length: taken }, (_, k) => Math.floor((k * pages) / taken));
  }

  /** The best page of each of the leading sites. */
  private leaders({ hubs, authorities }: Members): number[] {
    const [leaders, sites]: number[][] = [[], []];
    for (const side of [authorities, hubs]) {
      for (let k = 0; k < Math.min(side.length, READ.authorities) && leaders.length < TOP_SITES; k++) {
        const site = this.source.siteNumber(side[k]);
        if (!sites.includes(site) && sites.push(site)) leaders.push(side[k]);
      }
    }
    return leaders;
  }
}

function stockTitles(titles: string[]): Set<string> {
  const counts = new Map<string, number>();
  for (const title of titles) counts.set(title, (counts.get(title) ?? 0) + 1);
  return new Set(titles.filter((title) => (counts.get(title) ?? 0) >= STOCK_TITLE_PAGES));
}

/** A site's public suffix and a file's extension tell the kind of page, and not its topic. */
const wordsOfUrl = (url: string, site: string): string =>
  urlWords(url.replace(/\.[^/]*/.exec(site)?.[0] ?? '', '').replace(/\.\w+$/, ''))
    .filter((word) => word.length > 2 || isUnspaced(word))
    .join('/');

const label = (bytes: Buffer): Text => ({ bytes: cut(bytes, LABEL_BYTES), isLabel: true });

/** At the last space that fits, if there is one. */
function cut(bytes: Buffer, length: number): Buffer {
  if (bytes.length <= length) return bytes;
  const space = bytes.lastIndexOf(0x20, length);
  return bytes.subarray(0, space > length / 2 ? space : length);
}
