// The ends of links that are written numbers (see shard.ts), and a set of those as the arrays of a BitSet.
import { get, set } from '../../../../core/assembly/stack';

const NUMBER: u32 = 1 << 30;

/** Adds those of the ends that are numbers to the set. */
export function markNumbers(list: usize, length: u32, words: usize): void {
  for (let at = list; at < list + 4 * length; at += 4) {
    const number = load<u32>(at) - NUMBER;
    if (i32(number) < 0) continue;
    const word = words + 4 * (number >> 5);
    store<u32>(word, load<u32>(word) | (1 << number));
  }
}

/** Lists the members that so many words stand for, the first bit being `first`. Returns their number. */
export function listMembers(words: usize, length: u32, first: u32, members: usize): u32 {
  let count: u32 = 0;
  for (let word: u32 = 0; word < length; word++)
    for (let rest = get(words, word); rest !== 0; rest &= rest - 1)
      set(members, count++, first + 32 * word + ctz(rest));
  return count;
}

/** Replaces ends, which are all numbers, by their ranks in the set. */
export function rankNumbers(list: usize, length: u32, words: usize, before: usize): void {
  for (let at = list; at < list + 4 * length; at += 4) {
    const number = load<u32>(at) - NUMBER;
    // The shift drops the higher members of the word, and keeps the number's own bit.
    store<u32>(at, get(before, number >> 5) + popcnt(get(words, number >> 5) << ~number) - 1);
  }
}
