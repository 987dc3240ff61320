// A directory as a static site: index.html, and a page for each topic in topics/. All links are relative and the
// search index is a script, so it works from a disk, where a page may not fetch.
import {
  allTopics,
  branchesOf,
  type Directory,
  type DirectoryEntry,
  type DirectoryTopic,
  entriesOf,
  LISTS,
  type ListName,
} from '../directory.js';
import { escaped, hrefOf, labelOf, shortUrl } from './markup.js';
import { SEARCH_SCRIPT } from './site-search.js';
import { STYLE } from './site-style.js';

type Download = { label: string; file: string };

const HEADINGS: Record<ListName, [heading: string, hint: string]> = {
  pinned: ['Picks', 'Chosen by the curator'],
  authorities: ['Authorities', 'The pages that others on this topic cite'],
  hubs: ['Hubs', 'The best lists of links'],
  pages: ['More pages', 'The most cited first'],
};
const COMMUNITIES_HEADING: [string, string] = ['Communities', 'Pages that the same lists of links bring together'];
const POLICY = "default-src 'none'; style-src 'self' file:; script-src 'self' file:; img-src data:; base-uri 'none'";
/** Names shown on a topic's card. */
const PREVIEWS = 4;
const EMERGING_ON_INDEX = 6;
const MAX_FILE_NAME = 60;

const counted = (count: number, noun: string) => `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
const nameOf = ({ name }: DirectoryTopic) => escaped(name.replaceAll('_', ' '));

/** Names that are safe, and distinct, on every file system. */
function fileNames(topics: readonly DirectoryTopic[]): Map<DirectoryTopic, string> {
  const taken = new Set(['con', 'prn', 'aux', 'nul']);
  const fileName = ({ path }: DirectoryTopic) => {
    const letters = path.normalize('NFKD').toLowerCase().replace(/\p{M}/gu, '');
    const stem = (letters.match(/[a-z\d]+/g) ?? ['topic']).join('-').slice(0, MAX_FILE_NAME);
    let name = stem;
    for (let k = 2; taken.has(name) || /^(?:com|lpt)\d$/.test(name); k++) name = `${stem}-${k}`;
    taken.add(name);
    return `topics/${name}.html`;
  };
  return new Map(topics.map((topic) => [topic, fileName(topic)]));
}

function entryItem(entry: DirectoryEntry): string {
  const [href, label] = [hrefOf(entry), escaped(labelOf(entry))];
  const title = href ? `<a href="${escaped(href)}" rel="noreferrer">${label}</a>` : label;
  const address = href && entry.title.trim() ? `<div class="address">${escaped(shortUrl(entry.url))}</div>` : '';
  const summary = entry.summary ? `<p dir="auto">${escaped(entry.summary)}</p>` : '';
  return `<li><div class="title" dir="auto">${title}</div>${address}${summary}</li>`;
}

const section = (kind: string, [heading, hint]: [string, string], content: string): string =>
  `<section class="${kind}"><h2>${heading} <small>${hint}</small></h2>\n${content}</section>\n`;

const lead = (text: string | undefined): string => (text ? `<p class="lead">${escaped(text)}</p>\n` : '');

function sizeLine({ theme, community, classified }: DirectoryTopic): string {
  const group = theme ?? community;
  if (group)
    return `<p class="size">A ${theme ? 'theme' : 'community'} of ${counted(group.pages, 'page')}. The best are listed below.</p>\n`;
  return classified > 0 ? `<p class="size">The best of ${counted(classified, 'classified page')}</p>\n` : '';
}

/** All the pages of a theme, of a community or of a heading over themes; of other topics, those that are listed. */
function pageCount(topic: DirectoryTopic): number {
  const group = topic.theme ?? topic.community;
  if (group) return group.pages;
  if (areThemes(topic.topics)) return topic.topics.reduce((sum, child) => sum + pageCount(child), 0);
  return listedPages([topic]);
}

const areThemes = (topics: readonly DirectoryTopic[]): boolean =>
  topics.length > 0 &&
  topics.every((topic) => topic.theme || (entriesOf(topic).length === 0 && areThemes(topic.topics)));

const listedPages = (topics: readonly DirectoryTopic[]): number =>
  new Set(
    allTopics(topics)
      .flatMap(entriesOf)
      .map(({ url }) => url),
  ).size;

class Site {
  readonly files: Map<DirectoryTopic, string>;
  private readonly directory: Directory;
  private readonly downloads: readonly Download[];
  private readonly branches: DirectoryTopic[];

  constructor(directory: Directory, downloads: readonly Download[]) {
    this.directory = directory;
    this.downloads = downloads;
    this.branches = branchesOf(directory);
    this.files = fileNames(allTopics(this.branches));
  }

  index(): string {
    const { title, description, topics, emerging, emergingCount } = this.directory;
    const listed = `${counted(listedPages(topics), 'page')} in ${counted(allTopics(topics).length, 'topic')}`;
    const total = topics.reduce((sum, topic) => sum + pageCount(topic), 0);
    const size = areThemes(topics)
      ? `These themes were found from the links among ${counted(total, 'page')}, and named from their words. The directory lists the best: ${listed}.`
      : listed;
    let body = `<h1>${escaped(title)}</h1>\n${lead(description)}<p class="size">${size}</p>\n${this.cards(topics, '')}`;
    if (emerging.length > 0) {
      const which = emerging.length < emergingCount ? `The best ${emerging.length} of` : 'All';
      const file = this.files.get(this.branches[topics.length]);
      const more = `<p><a href="${file}">${which} ${counted(emergingCount, 'emerging topic')} →</a></p>`;
      const cards = this.cards(emerging.slice(0, EMERGING_ON_INDEX), '');
      const content = emerging.length > EMERGING_ON_INDEX ? cards + more : cards;
      body += section('emerging', ['Emerging topics', 'Communities that fit no topic above'], content);
    }
    return this.frame(escaped(title), body, '');
  }

  *topicPages(topics = this.branches, above: DirectoryTopic[] = []): Generator<[string, string]> {
    for (const topic of topics) {
      yield [this.files.get(topic) as string, this.topicPage(topic, above)];
      yield* this.topicPages(topic.topics, [...above, topic]);
    }
  }

  /** Topics as [path, file], and pages as [label, address to show, link, summary, topic's number]. */
  searchIndex(): string {
    const topics = [...this.files].map(([{ path }, file]) => [path.replaceAll('_', ' ').replaceAll('/', ' › '), file]);
    const pages = new Map<string, unknown[]>();
    [...this.files.keys()].forEach((topic, number) => {
      for (const entry of entriesOf(topic)) {
        const href = hrefOf(entry) ?? '';
        pages.set(entry.url, [labelOf(entry), href && shortUrl(entry.url), href, entry.summary ?? '', number]);
      }
    });
    return `window.directoryIndex = ${JSON.stringify({ topics, pages: [...pages.values()] })};\n`;
  }

  private topicPage(topic: DirectoryTopic, above: DirectoryTopic[]): string {
    const crumbs = ['<a href="../index.html">Top</a>', ...above.map((each) => this.link(each, '../'))];
    const trail = `${crumbs.map((crumb) => `<li>${crumb}</li>`).join('')}<li aria-current="page">${nameOf(topic)}</li>`;
    const lists = LISTS.filter((list) => topic[list].length > 0).map((list) =>
      section(list, HEADINGS[list], `<ol>\n${topic[list].map(entryItem).join('\n')}\n</ol>`),
    );
    const children = topic.topics.filter(({ community }) => !community);
    const own = topic.theme ? topic.topics.filter(({ community }) => community) : [];
    const communities = (topic.theme ? [] : topic.communities)
      .filter(({ name }) => name !== topic.name)
      .map(({ name }) => `<li>${escaped(name)}</li>`);
    const body = [
      `<nav aria-label="Breadcrumbs"><ol>${trail}</ol></nav>\n<h1 dir="auto">${nameOf(topic)}</h1>\n`,
      lead(topic.description),
      sizeLine(topic),
      this.cards(topic.theme ? children : topic.topics, '../'),
      own.length > 0 ? section('groups', COMMUNITIES_HEADING, this.cards(own, '../')) : '',
      lists.length + topic.topics.length === 0 ? '<p class="lead">No page was found for this topic.</p>\n' : '',
      `<div class="lists">${lists.join('')}</div>\n`,
      communities.length > 0 ? section('communities', COMMUNITIES_HEADING, `<ul>${communities.join('')}</ul>`) : '',
    ];
    return this.frame(`${nameOf(topic)} – ${escaped(this.directory.title)}`, body.join(''), '../');
  }

  private link(topic: DirectoryTopic, root: string): string {
    return `<a href="${root}${this.files.get(topic)}">${nameOf(topic)}</a>`;
  }

  /** A card previews a topic's children, or else its first pages. */
  private cards(topics: readonly DirectoryTopic[], root: string): string {
    const card = (topic: DirectoryTopic) => {
      const hasChoice = topic.topics.length > (topic.theme ? 1 : 0);
      const previews = hasChoice
        ? topic.topics.map((child) => this.link(child, root))
        : entriesOf(topic).map((entry) => escaped(labelOf(entry)));
      const lines =
        previews.length > PREVIEWS && hasChoice
          ? [...previews.slice(0, PREVIEWS - 1), `and ${previews.length - PREVIEWS + 1} more`]
          : previews.slice(0, PREVIEWS);
      const preview = lines.map((line) => `<p dir="auto">${line}</p>`).join('');
      return `<li><h3>${this.link(topic, root)} <small>${counted(pageCount(topic), 'page')}</small></h3>${preview}</li>\n`;
    };
    return topics.length > 0 ? `<ul class="cards">\n${topics.map(card).join('')}</ul>\n` : '';
  }

  private frame(title: string, body: string, root: string): string {
    const downloads = this.downloads.map(({ label, file }) => `<a href="${root}${file}" download>${label}</a>`);
    return `<!doctype html>
<html lang="en" data-root="${root}">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<title>${title}</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="${root}style.css">
<script src="${root}search.js" defer></script>
<header><a href="${root}index.html">${escaped(this.directory.title)}</a>
<input type="search" placeholder="Search topics and pages" aria-label="Search topics and pages" hidden></header>
<main>
<div id="results" hidden></div>
<div id="content">
${body}</div>
</main>
<footer><span>Compiled by webtrawl</span><span>${downloads.join(' · ')}</span></footer>
</html>
`;
  }
}

export function siteFiles(directory: Directory, downloads: readonly Download[]): [path: string, content: string][] {
  const site = new Site(directory, downloads);
  return [
    ['index.html', site.index()],
    ...site.topicPages(),
    ['style.css', STYLE],
    ['search.js', SEARCH_SCRIPT],
    ['search-index.js', site.searchIndex()],
  ];
}
