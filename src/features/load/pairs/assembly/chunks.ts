// A chunk is a compressed batch: its number of groups in 16 bits, and then the lists of its sources, ends and targets.
// A list is the zigzag differences of its numbers in Stream VByte: all control bytes, and then the data.
import {
  differences,
  firstLanes,
  groupBytes,
  readGroup,
  runningSums,
  writeGroup,
} from '../../../../core/assembly/stream-vbyte';
import { BATCH_LINKS, ends, sources, startOf, targets } from './batch';

export const MOST_CHUNK_BYTES: u32 = 13 * BATCH_LINKS;
/** For the chunks that are read from a file at one time. */
export const INPUT_BYTES: i32 = 1 << 19;
export const input = memory.data(INPUT_BYTES + 16, 16);

function zigzag(gaps: v128): v128 {
  return v128.xor(i32x4.shl(gaps, 1), i32x4.shr_s(gaps, 31));
}

function encodeList(list: usize, length: u32, output: usize): usize {
  const lastControl = output + ((length - 1) >> 2);
  let data = lastControl + 1;
  let last = i32x4.splat(0);
  let from = list;
  for (let control = output; control < lastControl; control++, from += 16) {
    const numbers = v128.load(from);
    data = inline.always(writeGroup(zigzag(differences(numbers, last)), control, data));
    last = numbers;
  }
  const gaps = v128.and(differences(v128.load(from), last), firstLanes(((length - 1) & 3) + 1));
  return writeGroup(zigzag(gaps), lastControl, data);
}

function decodeList(start: usize, length: u32, list: usize): usize {
  const controlEnd = start + ((length + 3) >> 2);
  let data = controlEnd;
  let last = i32x4.splat(0);
  for (let control = start, to = list; control < controlEnd; control++, to += 16) {
    const coded = inline.always(readGroup(control, data));
    data += groupBytes(control);
    const gaps = v128.xor(i32x4.shr_u(coded, 1), i32x4.shr_s(i32x4.shl(coded, 31), 31));
    last = inline.always(runningSums(gaps, last));
    v128.store(to, last);
  }
  return data;
}

/** Encodes the batch's groups, at least one, with the targets at `ownTargets`. Returns the number of bytes. */
export function encodeChunk(groups: u32, ownTargets: usize, output: usize): u32 {
  store<u16>(output, groups);
  const afterGroups = encodeList(ends, groups, encodeList(sources, groups, output + 2));
  return u32(encodeList(ownTargets, startOf(groups), afterGroups) - output);
}

/** Returns the number of groups. */
export function decodeChunk(start: usize): u32 {
  const groups = u32(load<u16>(start));
  const afterGroups = decodeList(decodeList(start + 2, groups, sources), groups, ends);
  decodeList(afterGroups, startOf(groups), targets);
  return groups;
}
