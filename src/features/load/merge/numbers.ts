// The page numbers that the inputs write out. They need no hashing: a bit for each, and a running count, rank them.
import { BitSet } from '../../../core/bit-set.js';
import type { Task } from '../../../runtime/task.js';
import { PairList } from '../pairs/pair-list.js';
import { NUMBER } from '../shard.js';
import { linksIn, type MergeContext, shardGroups, wordSpans } from './context.js';

/** Returns a packed bit set. */
export const findNumbers: Task<{ paths: string[]; limit: number; links: number }, Uint32Array> = {
  name: 'load/findNumbers',
  run({ paths, limit }, { run }) {
    const numbers = new BitSet(limit);
    const { words } = numbers;
    const add = (names: Uint32Array) => {
      for (let k = 0; k < names.length; k++) {
        const number = (names[k] - NUMBER) | 0;
        // Most are there already, and a load is cheaper than a store to the word that was just written.
        if (number >= 0 && (words[number >>> 5] & (1 << number)) === 0) words[number >>> 5] |= 1 << number;
      }
    };
    for (const path of paths) {
      new PairList(run.open(path)).each(add);
      for (const nodes of wordSpans(run.open(path), 'nodes')) add(nodes);
    }
    return numbers.pack();
  },
};

/** The numbers in links and nodes. */
export async function writtenNumbers(context: MergeContext): Promise<BitSet> {
  const limit = context.shards.reduce((most, shard) => Math.max(most, shard.numberLimit), 0);
  const numbers = BitSet.shared(limit);
  const inputs = shardGroups(context)
    .map((group) => group.filter(({ numberLimit }) => numberLimit > 0))
    .filter((group) => group.length > 0)
    .map((group) => ({ paths: group.map(({ path }) => path), limit, links: linksIn(group) }));
  const options = { step: 'numbering pages', unit: 'links', small: context.small };
  for await (const packed of context.workers.each(findNumbers, inputs, { ...options, weight: ({ links }) => links }))
    numbers.addPacked(packed);
  return numbers;
}
