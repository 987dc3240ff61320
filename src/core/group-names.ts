// Numbers the distinct names of a list in the order of their bytes, by a radix sort on one word after another.
// Names must hold no zero byte, because zeros are the padding.
import { Uint32List } from './arrays.js';
import { ENTRY_HEAD, type NameList, wordsFor } from './names.js';

export interface Groups {
  readonly count: number;
  /** For each name, the rank of its bytes among the distinct names. */
  readonly groupOf: Uint32Array;
}

const SHORT_RANGE = 24;

export function groupNames(names: NameList): Groups {
  const { words, size } = names;
  // Each item is an entry's start, then the word being sorted on. Read as 64 bits, the word is the high half.
  const items = new Uint32Array(2 * size);
  for (let id = 0; id < size; id++) items[2 * id] = names.starts.array[id];
  const groupOf = new Uint32Array(size);
  let count = 0;

  const pending = new Uint32List();
  const postpone = (start: number, end: number, depth: number) => {
    pending.push(start);
    pending.push(end);
    pending.push(depth);
  };
  if (size > 0) postpone(0, size, 0);
  while (pending.length > 0) {
    let depth = pending.array[--pending.length];
    const end = pending.array[--pending.length];
    const start = pending.array[--pending.length];
    let differ = false;
    while (end - start > 1) {
      differ = loadWords(words, items, start, end, depth++);
      if (differ || items[2 * start + 1] === 0) break;
    }
    if (!differ) {
      for (let k = start; k < end; k++) groupOf[words[items[2 * k]]] = count;
      count++;
      continue;
    }
    sortItems(items, start, end);
    // Last run first, so that the stack gives them back in order.
    for (let runEnd = end, k = end - 1; k >= start; k--) {
      if (k > start && items[2 * k + 1] === items[2 * k - 1]) continue;
      postpone(k, runEnd, depth);
      runEnd = k;
    }
  }
  return { count, groupOf };
}

/** Fetches each item's word at `depth`, first byte highest, and says whether any two differ. */
function loadWords(words: Int32Array, items: Uint32Array, start: number, end: number, depth: number): boolean {
  let differ = 0;
  for (let k = start; k < end; k++) {
    const entry = items[2 * k];
    const word = depth < wordsFor(words[entry + 1]) ? words[entry + ENTRY_HEAD + depth] : 0;
    items[2 * k + 1] = (word << 24) | ((word & 0xff00) << 8) | ((word >>> 8) & 0xff00) | (word >>> 24);
    differ |= items[2 * k + 1] ^ items[2 * start + 1];
  }
  return differ !== 0;
}

function sortItems(items: Uint32Array, start: number, end: number): void {
  let next = start + 1;
  while (next < end && items[2 * next - 1] <= items[2 * next + 1]) next++;
  if (next < end && end - start > SHORT_RANGE) {
    new BigUint64Array(items.buffer, 8 * start, end - start).sort();
    return;
  }
  for (; next < end; next++) {
    const entry = items[2 * next];
    const word = items[2 * next + 1];
    let at = next;
    for (; at > start && items[2 * at - 1] > word; at--) {
      items[2 * at] = items[2 * at - 2];
      items[2 * at + 1] = items[2 * at - 1];
    }
    items[2 * at] = entry;
    items[2 * at + 1] = word;
  }
}
