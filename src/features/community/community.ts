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

/** Communities, each with the number of the core that it grew from. */
export interface Seeded extends CoreList {
  readonly seeds: Uint32Array;
}

/** Communities as they grew, before they are compared with each other. */
export interface Grown extends Seeded {
  /** Beside `pages`: the authorities that a hub cites, or the sites among the hubs that cite an authority. */
  readonly ties: Uint32Array;
  /** How far each one's links exceed what its members' degrees would give by chance, in nats. */
  readonly scores: Float64Array;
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

/** The offsets of several lists, for their items laid end to end. */
export function concatOffsets(parts: readonly Uint32Array[]): Uint32Array {
  const whole = new Uint32Array(parts.reduce((sum, { length }) => sum + length - 1, 1));
  let at = 0;
  for (const part of parts) {
    const start = whole[at];
    for (let k = 1; k < part.length; k++) whole[++at] = start + part[k];
  }
  return whole;
}

export const concatSeeded = (lists: readonly Seeded[]): Seeded => ({
  offsets: concatOffsets(lists.map(({ offsets }) => offsets)),
  pages: concat(
    Uint32Array,
    lists.map(({ pages }) => pages),
  ),
  seeds: concat(
    Uint32Array,
    lists.map(({ seeds }) => seeds),
  ),
});

/** The communities by falling score, and among equals by their cores. */
export const bestFirst = (scores: Float64Array, seeds: Uint32Array): Uint32Array =>
  seeds.map((_, k) => k).sort((a, b) => scores[b] - scores[a] || seeds[a] - seeds[b]);
