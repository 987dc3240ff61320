// The page numbers that the inputs write out. They need no hashing: a bit for each, and a running count, rank them.
import { BitSet } from '../../../core/bit-set.js';
import type { Task } from '../../../runtime/task.js';
import type { SectionWriter } from '../../../store/section-writer.js';
import { LinkKernel } from '../pairs/link-kernel.js';
import { PairList } from '../pairs/pair-list.js';
import { linksIn, type MergeContext, shardGroups, wordSpans } from './context.js';

/** The members of so many words stay in the processor's cache until they are written. */
const LISTED_WORDS = 1 << 11;

/** Returns a packed bit set. */
export const findNumbers: Task<{ paths: string[]; limit: number; links: number }, Uint32Array> = {
  name: 'load/findNumbers',
  run({ paths, limit }, { run }) {
    // A new kernel's memory is zero, and takes no room where the numbers have gaps.
    const kernel = new LinkKernel();
    const length = Math.ceil(limit / 32);
    const words = kernel.allocate(4 * length);
    const { markNumbers } = kernel.wasm;
    for (const path of paths) {
      new PairList(run.open(path)).each(kernel, (groups, links) => {
        markNumbers(kernel.sources.byteOffset, groups, words);
        markNumbers(kernel.targets.byteOffset, links, words);
      });
      for (const nodes of wordSpans(run.open(path), 'nodes')) {
        const copy = kernel.push(nodes);
        markNumbers(copy, nodes.length, words);
        kernel.release(copy);
      }
    }
    return new BitSet(0, { words: kernel.view(Int32Array, words, length), before: new Uint32Array() }).pack();
  },
};

/** Writes the section `numbers`: the set's members in ascending order. */
export function writeNumbers(writer: SectionWriter, { words }: BitSet): void {
  const kernel = new LinkKernel();
  const members = kernel.allocate(4 * 32 * LISTED_WORDS);
  for (let from = 0; from < words.length; from += LISTED_WORDS) {
    const own = words.subarray(from, from + LISTED_WORDS);
    const copy = kernel.push(own);
    writer.append(kernel.view(Uint32Array, members, kernel.wasm.listMembers(copy, own.length, 32 * from, members)));
    kernel.release(copy);
  }
  writer.end('numbers');
}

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
