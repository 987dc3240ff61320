import type { TopicList } from '../../../../features/directory/queries/taxonomy-edits.js';
import type { PlacedNode } from '../../../../features/directory/taxonomy.js';
import { save } from '../../api.js';

/** Adds a page or site to one of a topic's lists, or takes it off. */
export const setMark = ({ path }: PlacedNode, list: TopicList, item: string, marked: boolean): Promise<boolean> =>
  save('mark-topic', { path, list, item, marked });
