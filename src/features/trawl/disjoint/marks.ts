// What the sieve has found for a range of seeds: the pages that may be in a core.
import { Uint32List } from '../../../core/arrays.js';
import { BitSet } from '../../../core/bit-set.js';

export interface Candidates {
  readonly fans: Uint32Array;
  /** `center, leader, center, leader, ...`. A center's leader stands for the first seed that marked it. */
  readonly centers: Uint32Array;
}

export class Marks {
  /** A center of the seed at hand: the seed itself if it is one. */
  leader = 0;
  private readonly seedsAreFans: boolean;
  private readonly isFan: BitSet;
  private readonly isCenter: BitSet;
  private readonly fans = new Uint32List();
  private readonly centers = new Uint32List();

  constructor(pages: number, seedsAreFans: boolean) {
    this.seedsAreFans = seedsAreFans;
    this.isFan = new BitSet(pages);
    this.isCenter = new BitSet(pages);
  }

  /** Marks a page on the seeds' side. */
  markPartner(page: number): void {
    if (this.seedsAreFans) this.markFan(page);
    else this.markCenter(page);
  }

  /** Marks a page on the other side. */
  markNeighbour(page: number): void {
    if (this.seedsAreFans) this.markCenter(page);
    else this.markFan(page);
  }

  finish(): Candidates {
    return { fans: this.fans.view().slice(), centers: this.centers.view().slice() };
  }

  private markFan(page: number): void {
    if (this.isFan.bit(page) === 1) return;
    this.isFan.add(page);
    this.fans.push(page);
  }

  private markCenter(page: number): void {
    if (this.isCenter.bit(page) === 1) return;
    this.isCenter.add(page);
    this.centers.push(page);
    this.centers.push(this.leader);
  }
}
