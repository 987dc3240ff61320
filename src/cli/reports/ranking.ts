import type { PageRanking } from '../../features/rank/queries/rank.js';
import type { HubsAndAuthorities, RankedPage, Ranking } from '../../features/rank/queries/scoring.js';
import type { TopicRanking } from '../../features/rank/queries/topic.js';
import type { KnownFor, Reputed } from '../../features/search/known-for.js';
import type { KnownTopic } from '../../features/search/known-topics.js';
import type { SearchResult } from '../../features/search/search.js';
import type { SimilarResult } from '../../features/search/similar.js';
import type { IndexSummary } from '../../features/text-index/stored.js';
import { bytes, count, plural, shorten, table } from '../format.js';

const TITLE_WIDTH = 56;
const METHODS = { hits: 'HITS', salsa: 'SALSA', pagerank: 'PageRank', indegree: 'in-degree' };

/** With as many decimals as show the first score to three or four digits. */
function scoreFormat(scores: number[]): (score: number) => string {
  if (scores.every((score) => Number.isInteger(score)) && scores[0] > 1) return count;
  const decimals = Math.min(12, Math.max(1, 3 - Math.ceil(Math.log10(Math.abs(scores[0])))) + 1);
  return (score) => score.toFixed(decimals);
}

/** URLs are never cut, so they come last. */
function pageLines(heading: string, pages: RankedPage[]): string[] {
  if (pages.length === 0) return [];
  const format = scoreFormat(pages.map(({ score }) => score));
  const hasTitles = pages.some(({ title }) => title !== '');
  const rows = pages.map(({ score, root, title, url }) => [
    format(score),
    ...(root === undefined ? [] : [root ? '*' : ' ']),
    ...(hasTitles ? [shorten(title, TITLE_WIDTH)] : []),
    url,
  ]);
  return ['', heading, ...table(rows, { indent: '  ' })];
}

const sideLines = ({ hubs, authorities }: HubsAndAuthorities, of = '') => [
  ...pageLines(`Authorities${of}`, authorities),
  ...pageLines(`Hubs${of}`, hubs),
];

function listLines(ranking: Ranking): string[] {
  const { vector, positive, negative, senses = [] } = ranking;
  const ends =
    positive && negative
      ? [
          ...sideLines(positive, ` at the positive end of vector ${vector}`),
          ...sideLines(negative, ` at the negative end of vector ${vector}`),
        ]
      : [];
  const groups = senses.flatMap((sense, k) => [
    '',
    `Sense ${k + 1}: ${sense.name} (strength ${sense.strength.toFixed(1)})`,
    ...sideLines(sense)
      .filter((line) => line !== '')
      .map((line) => `  ${line}`),
  ]);
  return ends.length + groups.length > 0 ? [...ends, ...groups] : sideLines(ranking);
}

const inRounds = ({ iterations }: { iterations: number }) =>
  iterations > 0 ? `, in ${plural(iterations, 'round')}` : '';

function topicLines(ranking: TopicRanking): string[] {
  if (ranking.links === 0) return [];
  const { method, rootSize, baseSize, links } = ranking;
  return [
    `${METHODS[method]} on ${plural(baseSize, 'page')} and ${plural(links, 'link')} around a root set of ${count(rootSize)} (marked *)${inRounds(ranking)}`,
    ...listLines(ranking),
  ];
}

export function searchLines(result: SearchResult): string[] {
  const { query, matched, matches, links } = result;
  return [
    ...(query.trim() === '' ? [] : [`${plural(matched, 'page matches', 'pages match')} ${query}`]),
    ...topicLines(result),
    ...(links === 0 ? pageLines('Best matches by text', matches) : []),
  ];
}

export const similarLines = (result: SimilarResult): string[] => [`Pages like ${result.url}`, ...topicLines(result)];

export const rankLines = (result: Ranking | PageRanking): string[] => [
  `Ranked by ${METHODS[result.method]}${inRounds(result)}`,
  ...('pages' in result ? pageLines('Pages', result.pages) : listLines(result)),
];

function termLines(heading: string, topics: KnownTopic[] = []): string[] {
  if (topics.length === 0) return [];
  const format = scoreFormat(topics.map(({ score }) => score));
  const rows = topics.map(({ score, reputation, sites, term }) => [
    format(score),
    reputation.toExponential(2),
    sites,
    term,
  ]);
  return ['', heading, ...table(rows, { head: ['score', 'reputation', 'sites', 'topic'], indent: '  ' })];
}

export const knownForLines = ({ url, title, topics, hubTopics }: KnownFor): string[] => [
  title === '' ? url : `${shorten(title, 2 * TITLE_WIDTH)}  ${url}`,
  ...termLines(hubTopics ? 'An authority on' : 'Known for', topics),
  ...termLines('A hub for', hubTopics),
];

export const reputedLines = (result: Reputed): string[] => [
  `Reputed for ${result.term}, which is on ${plural(result.matched, 'page')} (${result.model} model${inRounds(result)})`,
  ...('pages' in result ? pageLines('Pages', result.pages) : sideLines(result)),
];

export function indexLines({ documents, terms, fields, bytes: size }: IndexSummary): string[] {
  if (documents === 0) return ['Nothing to index: the snapshot has no titles, text or anchors'];
  const [titles, texts, anchors] = fields.map(({ words }) => count(words));
  return [
    `Indexed ${plural(documents, 'page')}: ${plural(terms, 'different word')}, ${bytes(size)}`,
    `  ${titles} words in titles, ${texts} in text, ${anchors} in incoming anchors`,
  ];
}
