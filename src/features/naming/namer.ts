// Names a group of pages by the phrase that most of its sites use and the rest of the snapshot does not. It reads the
// leading members' titles, opening words and URLs, and the anchor text with which the hubs cite them. A group that
// shares no phrase is named after its leading members. The work for one group is bounded, and the snapshot at large is
// known from a fixed sample. docs/names.md has the rules.
import { topIndices } from '../../core/top.js';
import { isBoilerplate, isTopical } from '../../text/stop-words.js';
import { termsOf } from '../../text/tokens.js';
import { Background } from './background.js';
import { canLead, listed, nameFrom, overlap, type ScoredTerm, scoreOf, supportOf, TERMS, type Term } from './choose.js';
import { MemberReader, type Members, type ReadLimits } from './members.js';
import { NameBook, type Naming } from './name-book.js';
import { PhraseReader } from './phrases.js';
import { type SharedPhrase, SharedPhrases } from './shared-phrases.js';
import { cut, LABEL_BYTES, type PageTexts, spaced, TextKind } from './texts.js';
import { Titles } from './titles.js';

export interface Sibling {
  /** Its leading pages, best first. There must be one. */
  readonly pages: Uint32Array;
  /** The number of all its pages. */
  readonly size: number;
}

export interface GroupName extends Naming {
  /** `supportOf` the name's first phrase; 0 if the group is named by examples. */
  readonly support: number;
}

const READ = {
  texts: { authorities: 96, hubs: 48 },
  urls: { authorities: 48, hubs: 16 },
  sibling: { authorities: 128, hubs: 96 },
};
const SAMPLED_PAGES = 4096;
const SAMPLED_HUBS = 1024;
/** The phrases of a group that are spelt out and compared. */
const CANDIDATES = 40;
/** A phrase that cannot lead a name is listed as a term if it is so many times as common as by chance. */
const MIN_LIFT = 4;
/** Siblings are compared in batches of this many, which bounds the memory. */
const SIBLING_BATCH = 256;
/** What is left of a phrase's score if the parent is named by it. */
const PARENTS_PHRASE = 0.1;
/** A title is a fit name up to its first dash, bar or colon, if that is short. */
const SHORT_TITLE = /^\s*(.{2,28}?)\s*(?:$|\s[-–—·•]\s|[|:,(｜，])/u;
/** The share of a group's leading sites that must be under one ending, such as `.edu`, for that to name it. */
const SAME_ENDING = 0.5;

interface Candidates {
  readonly phrases: SharedPhrase[];
  /** The share of such a group that would use a phrase by chance. */
  readonly expected: (phrase: SharedPhrase) => number;
  readonly termOf: (phrase: SharedPhrase) => Term;
  readonly speakers: number;
  readonly share: number;
}

export class Namer {
  readonly titles: Titles;
  private readonly source: PageTexts;
  private readonly reader = new PhraseReader();
  private readonly phrases = new SharedPhrases(this.reader);
  private readonly members: MemberReader;
  private ofPages: Background | undefined = undefined;
  private ofHubs: Background | undefined = undefined;
  private hasWords: boolean | undefined = undefined;
  private endings: Map<string, number> | undefined = undefined;

  constructor(source: PageTexts) {
    this.source = source;
    this.titles = new Titles(source);
    this.members = new MemberReader(source, this.titles);
  }

  name(group: Members): Naming {
    if (this.isNumbers()) return this.byNumbers(group);
    const size = group.hubs.length + group.authorities.length;
    const candidates = this.candidates(group, size, this.source.content ? READ.texts : READ.urls);
    return this.naming(group, candidates, this.scored(candidates), true);
  }

  /** Distinct names, each saying what sets its group apart from the others. The first groups have first choice. */
  nameSiblings(groups: readonly Sibling[], parentTerms: readonly string[] = []): GroupName[] {
    const book = new NameBook();
    const namings: GroupName[] = [];
    for (let first = 0; first < groups.length; first += SIBLING_BATCH) {
      namings.push(...this.nameBatch(groups.slice(first, first + SIBLING_BATCH), parentTerms.slice(0, 1)));
    }
    return namings.map((naming) => ({ ...naming, name: book.claim(naming.name, () => naming) }));
  }

  private nameBatch(groups: readonly Sibling[], parentTerms: readonly string[]): GroupName[] {
    const { inRows, outRows } = this.source;
    const members = groups.map(({ pages }) => ({
      hubs: pages.filter((page) => outRows.degree(page) > inRows.degree(page)),
      authorities: pages.filter((page) => outRows.degree(page) <= inRows.degree(page)),
    }));
    if (this.isNumbers()) return members.map((group) => this.byNumbers(group));
    const all = groups.map(({ size }, k) => {
      const candidates = this.candidates(members[k], size, READ.sibling);
      // The next group's count overwrites what the terms are made from.
      const terms = new Map(candidates.phrases.map((phrase) => [phrase, candidates.termOf(phrase)]));
      return { ...candidates, termOf: (phrase: SharedPhrase) => terms.get(phrase) as Term };
    });
    const total = new Map<number, number>();
    for (const { hash, coverage } of all.flatMap(({ phrases }) => phrases))
      total.set(hash, (total.get(hash) ?? 0) + coverage);
    const amongOthers = ({ hash, coverage }: SharedPhrase) =>
      ((total.get(hash) ?? 0) - coverage) / Math.max(1, groups.length - 1);
    this.reader.clear();
    for (const term of parentTerms) this.reader.read({ bytes: Buffer.from(term), kind: TextKind.title, speaker: 0 });
    const inherited = this.reader.stemsOf(0, this.reader.tokens - 1);
    return all.map((group, k) => {
      const expected = (phrase: SharedPhrase) =>
        Math.max(group.expected(phrase) * (1 - group.share), amongOthers(phrase));
      const discount = (phrase: SharedPhrase) =>
        group.termOf(phrase).stems.every((stem) => inherited.includes(stem)) ? PARENTS_PHRASE : 1;
      return this.naming(members[k], group, this.scored({ ...group, expected }, discount), false);
    });
  }

  private candidates(group: Members, size: number, limits: ReadLimits): Candidates {
    const ofPages = this.pageBackground();
    const ofHubs = group.hubs.length > 0 ? this.hubBackground() : ofPages;
    const texts = this.members.read(group, limits);
    const { weights, firstHub } = texts;
    const hubWeight = (weights.length - firstHub) * weights[weights.length - 1];
    const expected = ({ hash }: SharedPhrase) => {
      const share = ofPages.share(hash);
      return (1 - hubWeight) * share + hubWeight * ofHubs.shareGiven(hash, share);
    };
    const shared = this.phrases.count(texts);
    // Halved, so that the phrases of a group that is much of the background stay in the running.
    const scores = shared.map((phrase) => scoreOf(phrase, expected(phrase) / 2));
    return {
      phrases: topIndices(scores, CANDIDATES).map((k) => shared[k]),
      expected,
      termOf: (phrase) => ({ phrase, text: this.phrases.spelling(phrase), stems: this.phrases.stems(phrase) }),
      speakers: weights.length,
      share: size / this.source.pages,
    };
  }

  /** Best first, no two with a word in common. */
  private scored(group: Candidates, discount = (_: SharedPhrase) => 1): ScoredTerm[] {
    const { vocabulary } = this.pageBackground();
    const scored = group.phrases.flatMap((phrase) => {
      const expected = group.expected(phrase);
      const leads = canLead(phrase, expected, group, vocabulary);
      const score = scoreOf(phrase, expected) * discount(phrase) * (leads ? 1 : 1 / 2);
      return score > 0 && (leads || phrase.coverage >= MIN_LIFT * expected) ? [{ phrase, canLead: leads, score }] : [];
    });
    const terms: ScoredTerm[] = [];
    for (const candidate of scored.sort((a, b) => b.score - a.score)) {
      const term = { ...candidate, ...group.termOf(candidate.phrase) };
      if (terms.some((other) => (other.canLead || !term.canLead) && overlap(term, other))) continue;
      if (terms.push(term) === TERMS) break;
    }
    return terms;
  }

  private naming(
    group: Members,
    { phrases, termOf }: Candidates,
    terms: ScoredTerm[],
    withExample: boolean,
  ): GroupName {
    const { ofSites, examples } = this.members.leaders(group);
    const sites = ofSites.map((page) => this.source.site(page));
    const labelOf = (page: number) =>
      this.shortTitle(page) ??
      (examples === ofSites ? sites[ofSites.indexOf(page)] : lastPartOf(this.source.url(page)));
    let name = nameFrom(terms, {
      example: () => (withExample ? labelOf(examples[0]) : undefined),
      joined: (a, b) =>
        phrases
          .filter(({ furtherWords }) => furtherWords === a.stems.length + b.stems.length - 1)
          .map(termOf)
          .find(({ stems }) => [...a.stems, ...b.stems].every((stem) => stems.includes(stem))),
    });
    if (name === undefined) {
      const ending = this.source.content ? undefined : this.sharedEnding(group.authorities);
      const labels = [...new Set(examples.slice(0, ending ? undefined : 3).map(labelOf))];
      const alike = ending ? labels.filter((label) => label.endsWith(ending)) : [];
      name = alike.length > 0 ? `Mostly ${ending} (${listed(alike.slice(0, 2))})` : listed(labels);
    }
    const lead = terms.find((term) => term.canLead);
    return { name, terms: terms.map(({ text }) => text), sites, support: lead ? supportOf(lead.phrase) : 0 };
  }

  private byNumbers({ hubs, authorities }: Members): GroupName {
    const sites: string[] = [];
    for (let k = 0; k < authorities.length && sites.length < 5; k++) sites.push(this.source.url(authorities[k]));
    for (let k = 0; k < hubs.length && sites.length < 5; k++) {
      if (!authorities.includes(hubs[k])) sites.push(this.source.url(hubs[k]));
    }
    return { name: listed(sites), terms: [], sites, support: 0 };
  }

  private shortTitle(page: number): string | undefined {
    const short = SHORT_TITLE.exec(this.titles.display(page))?.[1];
    const words = termsOf(short ?? '');
    return words.some(isTopical) && !words.some(isBoilerplate) ? short : undefined;
  }

  /** An ending such as `.edu` or `.ac.uk` that most of the pages have, three times as often as the snapshot's. */
  private sharedEnding(pages: Uint32Array): string | undefined {
    const count = (sample: number[]) => {
      const shares = new Map<string, number>();
      for (const page of sample) {
        const ending = ENDING.exec(this.source.url(page))?.[1];
        if (ending) shares.set(ending, (shares.get(ending) ?? 0) + 1 / sample.length);
      }
      return shares;
    };
    this.endings ??= count(spaced(this.source.pages, SAMPLED_PAGES));
    if (pages.length < 5 || this.endings.size < 2) return undefined;
    for (const [ending, share] of count(spaced(pages.length, 16).map((k) => pages[k]))) {
      if (share > SAME_ENDING - 0.01 && share >= 3 * (this.endings.get(ending) ?? 0) && ending !== '.com')
        return ending;
    }
    return undefined;
  }

  /** Numbers sort before all other names, so the last page tells whether the snapshot has any words. */
  private isNumbers(): boolean {
    this.hasWords ??= this.source.content !== undefined || /\D/.test(this.source.url(this.source.pages - 1));
    return !this.hasWords;
  }

  private pageBackground(): Background {
    const textsOf = (page: number) => {
      const texts = this.members.ownTexts(page, 0);
      const own = texts.length;
      // A page's first anchors stand in for those that cite it, which would take far longer to find.
      this.source.eachLink(page, (link) => {
        if (texts.length === own + 2) return;
        texts.push({ bytes: cut(link.anchorBytes(), LABEL_BYTES), kind: TextKind.anchor, speaker: 0 });
      });
      return texts;
    };
    this.ofPages ??= new Background(spaced(this.source.pages, SAMPLED_PAGES), textsOf, this.reader);
    return this.ofPages;
  }

  /** Pages that link have words of their own, such as "blogroll" or "curated list". */
  private hubBackground(): Background {
    if (this.ofHubs) return this.ofHubs;
    const hubs = new Set<number>();
    for (const page of spaced(this.source.pages, SAMPLED_HUBS)) {
      const citers = this.source.inRows.row(page);
      if (citers.length > 0) hubs.add(citers[page % citers.length]);
    }
    this.ofHubs = new Background([...hubs], (page) => this.members.ownTexts(page, 0), this.reader);
    return this.ofHubs;
  }
}

const ENDING = /^(?:\w+:\/\/)?[^/]*?((?:\.(?:ac|co|com|edu|gov|org|net))?\.[a-z]{2,})(?::\d+)?(?:\/|$)/;

/** Of `http://wiki.example/a/Iron_ore`, `Iron_ore`. */
const lastPartOf = (url: string): string => (/([^/]+)\/*$/.exec(url.slice(-200))?.[1] ?? url).slice(0, 40);
