// Dynamic scheduling: threads take the items of a list one at a time, through a counter on shared memory.

/**
 * Calls `work` for the items of `[0, count)` that this thread claims, in rising order. Over all threads that share
 * `counters[counter]`, which starts at 0, each item is claimed exactly once.
 */
export function claimEach(counters: Int32Array, counter: number, count: number, work: (item: number) => void): void {
  for (let item = Atomics.add(counters, counter, 1); item < count; item = Atomics.add(counters, counter, 1)) work(item);
}
