// What to call a page. A title that says nothing of its page ("Home Page", "Untitled Document") gives way to the
// anchor text of links to it. Such titles are told by their words, and by recurring in a sample of the snapshot.
import { lazyDependency } from '../../package.js';
import { isBoilerplate, isStopWord } from '../../text/stop-words.js';
import { termsOf } from '../../text/tokens.js';
import { cut, type PageTexts, spaced } from './texts.js';

const SAMPLED_PAGES = 4096;
/** A title that so many pages of the sample have is less telling than an anchor. On so many sites, it is software's. */
const REPEATED_PAGES = 6;
const STOCK_SITES = 20;
const TITLE_BYTES = 300;
/** The links whose anchors are compared. Each takes a walk over its source's links. */
const CITERS = 8;
/** What editors, servers and bot checks put in place of a title. */
const PLACEHOLDER =
  /^(?:empty title(?: field)?|no title|(?:page )?title|untitled\b.{0,12}|new (?:page|document)(?: \d+)?|(?:error )?[45]0\d\b[ :-]*(?:error|forbidden|(?:file |page )?not found)|(?:file |page )?not found|error|forbidden|access denied|(?:object |document )?moved(?: permanently)?|(?:loading|redirecting|just a moment)\W*|about(?: me| us)?|[首主]页|[首主]頁|ホーム|トップページ|无标题文档|無題ドキュメント|главная(?: страница)?)$/i;

const entities = lazyDependency<typeof import('entities')>('entities');

/** Titles from tables often still hold their character references. */
function tidy(bytes: Buffer): string {
  const text = cut(bytes, TITLE_BYTES).toString();
  const plain = (text.includes('&') ? entities().decodeHTMLStrict(text) : text).replace(/[\s\p{Cc}]+/gu, ' ');
  return bytes.length > TITLE_BYTES ? `${plain.replace(/\uFFFD$/, '').trim()}…` : plain.trim();
}

/** "The Who" and "1984" are titles: one says nothing only if it has a word such as "home", and no word of its own. */
function saysNothing(text: string): boolean {
  if (text === '' || PLACEHOLDER.test(text)) return true;
  const words = termsOf(text);
  return words.some(isBoilerplate) && words.every((word) => isBoilerplate(word) || isStopWord(word));
}

export class Titles {
  private readonly source: PageTexts;
  /** For each repeated title, whether it is a stock title. */
  private repeated: Map<string, boolean> | undefined = undefined;

  constructor(source: PageTexts) {
    this.source = source;
  }

  /** One line of up to about 300 bytes: the page's title, or else anchor text. '' if there is neither: show the URL. */
  display(page: number): string {
    if (!this.source.content) return '';
    const title = tidy(this.source.content.title(page));
    const isEmpty = saysNothing(title);
    if (!isEmpty && !this.repeatedTitles().has(title)) return title;
    return this.commonestAnchor(page) ?? (isEmpty ? '' : title);
  }

  /** Whether software gives this title to the pages of many sites. */
  isStock(title: Buffer): boolean {
    if (title.length > TITLE_BYTES) return false;
    const text = tidy(title);
    return this.repeatedTitles().get(text) === true || PLACEHOLDER.test(text);
  }

  private commonestAnchor(page: number): string | undefined {
    const citers = this.source.inRows.row(page);
    const votes = new Map<string, number>();
    for (const k of spaced(citers.length, CITERS)) {
      let anchor = '';
      this.source.eachLink(citers[k], (link) => {
        const text = anchor === '' && link.target === page ? tidy(link.anchorBytes()) : '';
        const isWords = /\p{L}/u.test(text) && !/^\w+:\/\//.test(text) && !termsOf(text).every(isStopWord);
        if (isWords && !saysNothing(text) && this.repeatedTitles().get(text) !== true) anchor = text;
      });
      if (anchor !== '') votes.set(anchor, (votes.get(anchor) ?? 0) + 1);
    }
    return [...votes].sort((a, b) => b[1] - a[1])[0]?.[0];
  }

  private repeatedTitles(): Map<string, boolean> {
    if (this.repeated) return this.repeated;
    const { source } = this;
    const pagesWith = new Map<string, number[]>();
    for (const page of spaced(source.pages, SAMPLED_PAGES)) {
      const title = source.content ? tidy(source.content.title(page)) : '';
      if (title !== '' && !pagesWith.get(title)?.push(page)) pagesWith.set(title, [page]);
    }
    this.repeated = new Map();
    for (const [title, pages] of pagesWith) {
      if (pages.length < REPEATED_PAGES) continue;
      this.repeated.set(title, new Set(pages.map((page) => source.siteNumber(page))).size >= STOCK_SITES);
    }
    return this.repeated;
  }
}
