// The .offsets file of a BV graph: the gap from each list to the next, in bits. It lets a large graph be cut into
// parts, and lets reading go on past a damaged list.
import { statSync } from 'node:fs';
import { BadBits, BitInput } from './bit-input.js';
import type { BvFiles } from './bv-files.js';
import type { BvProperties } from './bv-properties.js';

const PART_ARCS = 1 << 24;
/** Past this, the lists before a part that it may copy from are too many to be worth decoding twice. */
const MAX_LEAD_NODES = 1 << 12;

/** A place in the offsets: the node whose gap comes next, the bit at which it stands, and the sum of those before. */
interface Bookmark {
  node: number;
  bit: number;
  sum: number;
}

/** Nodes `[start, end)`. Decoding begins at `lead`, early enough for all that they copy; absent without offsets. */
export interface Span {
  start: number;
  end: number;
  lead?: Bookmark;
}

/** Read forwards only. */
export class Offsets {
  private readonly input: BitInput;
  private readonly isDelta: boolean;
  private next: number;
  private sum: number;

  constructor(path: string, { codes }: BvProperties, { node, bit, sum }: Bookmark = { node: 0, bit: 0, sum: 0 }) {
    this.input = new BitInput(path);
    this.input.seek(bit);
    this.isDelta = codes.OFFSETS === 'DELTA';
    this.next = node;
    this.sum = sum;
  }

  /** The bit at which a node's list starts. */
  of(node: number): number {
    for (; this.next <= node; this.next++) this.sum += this.isDelta ? this.input.delta() : this.input.gamma();
    return this.sum;
  }

  bookmark(node: number): Bookmark {
    return { node, sum: this.of(node - 1), bit: this.input.position };
  }

  close(): void {
    this.input.close();
  }
}

export function spansOf(files: BvFiles, properties: BvProperties): Span[] {
  const { nodes, arcs, window, maxReferences } = properties;
  const whole = [{ start: 0, end: nodes }];
  if (!files.offsets || nodes === 0) return whole;
  const leadNodes = window * maxReferences;
  const canCut = leadNodes >= 0 && leadNodes < MAX_LEAD_NODES;
  const step = canCut ? Math.ceil(nodes / Math.max(1, Math.ceil(arcs / PART_ARCS))) : nodes;
  const offsets = new Offsets(files.offsets, properties);
  try {
    const spans: Span[] = [];
    for (let start = 0; start < nodes; start += step) {
      const lead = offsets.bookmark(start > 0 ? Math.max(0, start - leadNodes) : 0);
      spans.push({ start, end: Math.min(nodes, start + step), lead });
    }
    // Offsets that do not end where the graph does are of no use, whichever of the two is at fault.
    return Math.abs(offsets.of(nodes) / 8 - statSync(files.graph).size) < 8 ? spans : whole;
  } catch (error) {
    if (error instanceof BadBits) return whole;
    throw error;
  } finally {
    offsets.close();
  }
}
