// Which topic each community fits: the one that takes in the most of its members, if that is enough of them.

import type { StoredRun } from '../../store/run.js';
import { Communities } from '../community/index.js';
import { Snapshot } from '../load/index.js';

/** A topic's pages are those that it is sure of, so it seldom takes in the whole of a community that is about it. */
const ENOUGH = 0.4;
/** A topic takes in all that its children do. One of them wins if its share is no more than this behind. */
const STEP_DOWN = 0.15;

export class CommunityFit {
  private readonly communities: Communities;
  private readonly seenIn: Uint32Array;
  private readonly best: { topic: Int32Array; merit: Float32Array };
  private stamp = 0;

  constructor(run: StoredRun) {
    this.communities = run.view(Communities);
    const { count } = this.communities;
    this.seenIn = new Uint32Array(run.view(Snapshot).pages);
    this.best = { topic: new Int32Array(count).fill(-1), merit: new Float32Array(count) };
  }

  /** `covered` has the pages of the topic and of those below it. */
  add(topic: number, covered: readonly Iterable<number>[], depth: number): void {
    const { communities, seenIn, best } = this;
    const stamp = ++this.stamp;
    const held = new Map<number, number>();
    for (const pages of covered) {
      for (const page of pages) {
        if (seenIn[page] === stamp) continue;
        seenIn[page] = stamp;
        for (const { community } of communities.ofPage(page)) held.set(community, (held.get(community) ?? 0) + 1);
      }
    }
    for (const [community, count] of held) {
      const { hubs, authorities } = communities.members(community);
      const share = count / (hubs.length + authorities.length);
      const merit = share + STEP_DOWN * depth;
      if (share < ENOUGH || merit <= best.merit[community]) continue;
      best.topic[community] = topic;
      best.merit[community] = merit;
    }
  }

  /** -1 if it fits none. */
  topicOf(community: number): number {
    return this.best.topic[community];
  }
}
