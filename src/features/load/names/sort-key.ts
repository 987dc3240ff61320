// Names are sorted and stored as sort keys, so that the spellings of one URL lie together and in the order of pages:
//
//   key | 0 | 1 + the length of a head     if the name is that head, then the key less its first byte
//   key | 0 | name | LITERAL               for any other name
//
// The key is `Identity.key`. Neither it nor a normalised name holds a zero byte.

/** No two are of the same length. assembly/table.ts writes the sort keys. */
export const HEADS = ['', 'www.', 'http://', 'https://', 'http://www.', 'https://www.'].map((head) =>
  Buffer.from(head),
);
export const LITERAL = 32;
export const MAX_SORT_KEY_BYTES = 1 << 16;

/** By a sort key's last byte. */
export const headOfCode: Buffer[] = [];
for (const head of HEADS) headOfCode[head.length + 1] = head;

export const keyLengthOf = (sortKey: Buffer, length: number): number =>
  sortKey[length - 1] === LITERAL ? sortKey.indexOf(0) : length - 2;

/** How many bytes of their names two sort keys share, given their last bytes and how many of their first they share. */
export const sharedNameBytes = (code: number, otherCode: number, sharedKeyBytes: number): number =>
  code === otherCode && code !== LITERAL && sharedKeyBytes > 0 ? code + sharedKeyBytes - 2 : 0;
