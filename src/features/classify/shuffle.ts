import { scramble } from '../rank/index.js';

/** Shuffles the first `count` items in place. The same seed gives the same order. */
export function shuffle<T extends Uint32Array | number[]>(items: T, seed: number, count = items.length): T {
  const start = scramble(seed + 1);
  for (let k = count - 1; k > 0; k--) {
    const other = scramble(start + k) % (k + 1);
    const item = items[k];
    items[k] = items[other];
    items[other] = item;
  }
  return items;
}
