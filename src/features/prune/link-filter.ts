// Which endorsements the trawl sees. The rules that only spare the trawl are kept as two bytes a page, not as links.
import type { Uint32List } from '../../core/arrays.js';
import { gatherBytes } from '../../core/gather.js';
import type { Partition } from '../../core/rows.js';

/** The link from fan f to center c is kept if `fanClass[f] < centerLimit[c]`. */
export interface LinkFilter {
  /** The `degreeClass` of a fan's links, or NO_FAN. */
  readonly fanClass: Uint8Array;
  /** From 0, for a page that loses all its in-links, to NO_LIMIT. */
  readonly centerLimit: Uint8Array;
}

export const NO_FAN = 255;
export const NO_LIMIT = 255;

const CLASSES_AN_OCTAVE = 4;
export const DEGREE_CLASSES = 32 * CLASSES_AN_OCTAVE + 1;
const classOf = (degree: number): number => Math.ceil(CLASSES_AN_OCTAVE * Math.log2(Math.max(1, degree)));
const SMALL_CLASSES = new Uint8Array(1024).map((_, degree) => classOf(degree));

/** A rounded logarithm, so that the class of a product is about the sum of the classes. */
export const degreeClass = (degree: number): number => (degree < 1024 ? SMALL_CLASSES[degree] : classOf(degree));

/** The highest degree of a class. */
export const classDegree = (rounded: number): number => Math.floor(2 ** (rounded / CLASSES_AN_OCTAVE));

/** Some rows with the kept links only, copied to `buffer`. The rows are fans' or, in the transpose, centers'. */
export function keptLinks(
  { first, offsets: ends, targets: all }: Partition,
  filter: LinkFilter,
  areFans: boolean,
  buffer: Uint32List,
): Partition {
  const { fanClass, centerLimit } = filter;
  buffer.reserve(ends.length + ends[ends.length - 1] + 1);
  const offsets = buffer.array.subarray(0, ends.length).fill(0, 0, 1);
  const targets = buffer.array.subarray(ends.length);
  const [own, far] = areFans ? [fanClass, centerLimit] : [centerLimit, fanClass];
  const kept = keepLinks(own.subarray(first), far, areFans ? 1 : -1, ends, all, offsets, targets);
  return { first, offsets, targets: targets.subarray(0, kept) };
}

const CHUNK = 1024;
const farClasses = new Uint8Array(CHUNK);

/** Keeps the links for which `sign * (own - far)` is negative, and returns their number. */
function keepLinks(
  own: Uint8Array,
  far: Uint8Array,
  sign: number,
  ends: Uint32Array,
  all: Uint32Array,
  offsets: Uint32Array,
  targets: Uint32Array,
): number {
  const classes = farClasses;
  const links = ends[ends.length - 1] | 0;
  let kept = 0;
  for (let r = 1, k = 0, chunk = -CHUNK; r < ends.length; r++) {
    const ownClass = own[r - 1];
    for (const end = ends[r] | 0; k < end; k++) {
      if (k === chunk + CHUNK) {
        chunk = k;
        gatherBytes(far, all, k, Math.min(links, k + CHUNK), classes);
      }
      // Branch-free: whether a link is kept cannot be predicted.
      targets[kept] = all[k];
      kept += Math.imul(sign, ownClass - classes[k - chunk]) >>> 31;
    }
    offsets[r] = kept;
  }
  return kept;
}
