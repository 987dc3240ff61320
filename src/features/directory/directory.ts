// A filled directory, as plain JSON. Every export format is written from this.

export interface DirectoryEntry {
  url: string;
  title: string;
  /** The start of the page's text, if the snapshot has it. */
  summary?: string;
  /** With `replay`, the address of its capture in the archive. */
  replay?: string;
  /** Comparable within one list only. A pinned page has none. */
  score?: number;
  /** Of a classified page: how sure its category is. */
  confidence?: number;
  verdict?: 'in' | 'out';
  /** A curator named it, but the snapshot does not know it. */
  missing?: true;
}

/** The lists of a topic, in the order in which they are shown. */
export const LISTS = ['pinned', 'authorities', 'hubs', 'pages'] as const;
export type ListName = (typeof LISTS)[number];

export interface Listing extends Record<ListName, DirectoryEntry[]> {
  name: string;
  path: string;
  description?: string;
  /** How many pages are classified here or below. `pages` has the best of those here that are in no other list. */
  classified: number;
  /** The theme or the community that the topic stands for, with the number of all its pages. */
  theme?: { id: number; pages: number };
  community?: { id: number; pages: number };
}

export interface DirectoryTopic extends Listing {
  /** The best of the communities that fit here. */
  communities: { id: number; name: string }[];
  topics: DirectoryTopic[];
}

export interface Directory {
  title: string;
  description?: string;
  /** Where the topics come from. */
  source: 'taxonomy' | 'categories' | 'themes' | 'communities';
  topics: DirectoryTopic[];
  /** The best of the communities that fit no topic, and the number of them all. */
  emerging: DirectoryTopic[];
  emergingCount: number;
}

export const EMERGING = 'Emerging topics';

export const allTopics = (topics: readonly DirectoryTopic[]): DirectoryTopic[] =>
  topics.flatMap((topic) => [topic, ...allTopics(topic.topics)]);

/** A topic's pages, each once, with the first list that has it. */
export function entriesOf(listing: Listing): (DirectoryEntry & { list: ListName })[] {
  const seen = new Set<string>();
  return LISTS.flatMap((list) => listing[list].map((entry) => ({ ...entry, list }))).filter(
    ({ url }) => !seen.has(url) && seen.add(url),
  );
}

/** The top-level topics, with the emerging ones gathered under one more. */
export function branchesOf({ topics, emerging }: Directory): DirectoryTopic[] {
  if (emerging.length === 0) return topics;
  const lists = { pinned: [], authorities: [], hubs: [], pages: [], classified: 0, communities: [] };
  const description = 'Communities in the snapshot that fit no topic of this directory.';
  return [...topics, { name: EMERGING, path: EMERGING, description, ...lists, topics: emerging }];
}
