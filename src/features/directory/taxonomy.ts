// A taxonomy: a tree of topics, each described by any of a query, examples, stop-sites and labelled pages
// (Chakrabarti et al. 1999). A node's path is the names from the top down, as in `Food/Cheese`.

export interface TaxonomyNode {
  /** Has no `/`, and differs from its siblings' by more than case. */
  name: string;
  description?: string;
  query?: string;
  exampleHubs?: string[];
  exampleAuthorities?: string[];
  /** They hold for the nodes below too. */
  stopSites?: string[];
  /** Labelled pages: the classifier learns from them what else belongs here. */
  pages?: string[];
  /** The category of the run whose pages go here. Default: the one with this node's path. */
  category?: string;
  /** A few pages of one of the run's themes, whose pages and communities go here. */
  theme?: string[];
  pinned?: string[];
  rejected?: string[];
  topics?: TaxonomyNode[];
}

export interface Taxonomy {
  title?: string;
  description?: string;
  stopSites?: string[];
  topics: TaxonomyNode[];
}

export interface PlacedNode {
  readonly node: TaxonomyNode;
  readonly path: string;
  /** Its ancestors, from the top down. */
  readonly above: readonly TaxonomyNode[];
}

/** Every node, each parent just before its children. */
export function placedNodes(nodes: readonly TaxonomyNode[], above: readonly TaxonomyNode[] = []): PlacedNode[] {
  return nodes.flatMap((node) => [
    { node, path: [...above, node].map(({ name }) => name).join('/'), above },
    ...placedNodes(node.topics ?? [], [...above, node]),
  ]);
}

/** Paths that differ only in case, spacing or the form of their letters are the same. */
export const pathKey = (path: string): string =>
  path
    .normalize('NFKC')
    .toLowerCase()
    .split('/')
    .map((step) => step.replace(/\s+/g, ' ').trim())
    .filter(Boolean)
    .join('/');

/** A name fit for a topic, and unlike those whose path keys are in `taken`. Its own key is added there. */
export function distinctName(text: string, taken: Set<string>): string {
  const name = text.replace(/[/／]/g, '-').replace(/\s+/g, ' ').trim() || 'Untitled';
  let distinct = name;
  for (let k = 2; taken.has(pathKey(distinct)); k++) distinct = `${name} (${k})`;
  taken.add(pathKey(distinct));
  return distinct;
}

/** A name as a query, in which none of its characters is an operator. */
export const wordsOfName = (name: string): string => name.replace(/[_"“”„]|(?<!\S)[+-]+/g, ' ').trim();

/** Names are mostly plurals, and pages are not. These are the rules of Harman's S-stemmer (1991), for English. */
export const withSingulars = (words: string): string =>
  words.replace(/\p{L}{2,}[^\P{L}us]s(?!\p{L})/giu, (plural) => {
    return `${plural} ${plural.replace(/(?<=[^ae])ies$/i, 'y').replace(/s$/i, '')}`;
  });

/** What the nodes above say of a topic: each one's query, or else its name. */
export const contextOf = ({ above }: PlacedNode): string[] =>
  above.map(({ name, query }) => query ?? wordsOfName(name));

export const stopSitesOf = (taxonomy: Taxonomy, { node, above }: PlacedNode): string[] =>
  [taxonomy, ...above, node].flatMap(({ stopSites = [] }) => stopSites);
