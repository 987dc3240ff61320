// Step 2 of the merge: spellings with the same key are one URL. URLs are numbered in key order, so no result
// depends on the order of the files, on how they were cut, or on the order of the rows in them.
import { NONE } from '../../../core/arrays.js';
import { type Groups, groupNames } from '../../../core/group-names.js';
import { NameList } from '../../../core/names.js';
import { type Identity, KEY_BYTES } from '../../../url/identity.js';
import { webHostStart } from '../../../url/is-normal.js';

export interface Urls extends Groups {
  /** The spelling that is shown for each URL. */
  readonly shown: Uint32Array;
}

export function groupUrls(spellings: NameList, identity: Identity): Urls {
  const keys = new NameList(spellings.used + spellings.size + 1, spellings.size);
  const key = new Uint8Array(KEY_BYTES);
  for (let id = 0; id < spellings.size; id++)
    keys.push(key, 0, identity.writeKey(spellings.scratch, spellings.read(id), key));
  const { count, groupOf } = groupNames(keys);
  const shown = new Uint32Array(count).fill(NONE);
  for (let id = 0; id < spellings.size; id++) {
    const url = groupOf[id];
    if (shown[url] === NONE || isPlainer(spellings, id, shown[url])) shown[url] = id;
  }
  return { count, groupOf, shown };
}

/** A Web URL before a schemeless name, then the shorter spelling, and of equally long ones the first in the alphabet. */
export function isPlainer(spellings: NameList, a: number, b: number): boolean {
  const hasScheme = (id: number) => webHostStart(spellings.scratch, spellings.read(id)) > 0;
  if (hasScheme(a) !== hasScheme(b)) return hasScheme(a);
  const longer = spellings.byteLength(a) - spellings.byteLength(b);
  return longer === 0 ? a !== b && spellings.text(a) < spellings.text(b) : longer < 0;
}
