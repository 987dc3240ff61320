// Lists of communities. A snapshot can have millions, so they are flat, and laid out as cores are: hubs stand where
// fans do, and authorities where centers do.
import type { ArrayType, NumberArray } from '../../core/arrays.js';
import { type CoreList, centersOf, fansOf } from '../trawl/index.js';

/** A side needs this many pages, unless its core had fewer. */
export const SMALLEST_SIDE = 3;

export interface Members {
  readonly hubs: Uint32Array;
  readonly authorities: Uint32Array;
}

export const membersOf = (list: CoreList, community: number): Members => ({
  hubs: fansOf(list, community),
  authorities: centersOf(list, community),
});

/** A page that is both a hub and an authority comes once. */
export const pagesOf = ({ hubs, authorities }: Members): number[] => [...new Set([...hubs, ...authorities])];

/** The share of hub and authority pairs that are linked. Of the `size` pages, one that is both is no pair with itself. */
export const densityOf = (links: number, hubs: number, authorities: number, size: number): number =>
  links && links / (hubs * authorities - (hubs + authorities - size));

export function concat<T extends NumberArray>(Type: ArrayType<T>, parts: readonly T[]): T {
  const whole = new Type(new ArrayBuffer(Type.BYTES_PER_ELEMENT * parts.reduce((sum, { length }) => sum + length, 0)));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}
