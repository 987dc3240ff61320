import { sortRange, Uint32List } from '../../core/arrays.js';

/** Cores, flat: core `c` has the fans `pages[offsets[2c], offsets[2c + 1])`, then its centers up to `offsets[2c + 2]`. */
export interface CoreList {
  readonly offsets: Uint32Array;
  readonly pages: Uint32Array;
}

export const coreCount = (cores: CoreList): number => (cores.offsets.length - 1) / 2;

/** In ascending order. */
export const fansOf = ({ offsets, pages }: CoreList, c: number): Uint32Array =>
  pages.subarray(offsets[2 * c], offsets[2 * c + 1]);

/** In ascending order. */
export const centersOf = ({ offsets, pages }: CoreList, c: number): Uint32Array =>
  pages.subarray(offsets[2 * c + 1], offsets[2 * c + 2]);

export class CoreListBuilder {
  private readonly offsets = new Uint32List();
  private readonly pages = new Uint32List();

  constructor() {
    this.offsets.push(0);
  }

  get count(): number {
    return (this.offsets.length - 1) / 2;
  }

  /** How many numbers the list holds. */
  get length(): number {
    return this.offsets.length + this.pages.length;
  }

  /** Adds the fans of a core, or then its centers: the pages of the first `length` vertices, in any order. */
  addSide(vertices: ArrayLike<number>, length: number, pageOf?: Uint32Array): void {
    const { pages } = this;
    pages.reserve(length);
    const { array, length: start } = pages;
    for (let k = 0; k < length; k++) array[start + k] = pageOf ? pageOf[vertices[k]] : vertices[k];
    pages.length += length;
    sortRange(array, start, pages.length);
    this.offsets.push(pages.length);
  }

  /** Adds a stretch of another list: some of its offsets, and its pages from the first of those to the last. */
  append(offsets: Uint32Array, pages: Uint32Array): void {
    for (let k = 1; k < offsets.length; k++) this.offsets.push(this.pages.length + offsets[k] - offsets[0]);
    this.pages.append(pages);
  }

  /** The cores so far; the next one added may leave the list behind. */
  view(): CoreList {
    return { offsets: this.offsets.view(), pages: this.pages.view() };
  }

  clear(): void {
    this.offsets.length = 1;
    this.pages.length = 0;
  }
}
