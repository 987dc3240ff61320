// The classify stage's result, categories.bin. Get it by `run.view(Categories)`.
//   nodes.*        the paths of the categories and their ancestors, each parent just before its children
//   node           for each page, its place in that list, or 0xffffffff; 32 bits
//   confidence     for each page, a 32-bit float; exactly 1 for a labelled page
//   also.*         each page's further nodes, as adjacency arrays
//   beliefs        for each page, 8 entries of 32 bits: a probability out of 65,535 in the high half and a category
//                  of model.bin in the low half; zeros fill the row
import { join } from 'node:path';
import type { Adjacency } from '../../core/csr.js';
import { readAdjacency, writeAdjacency } from '../../store/adjacency.js';
import { Blobs, writeBlobs } from '../../store/blobs.js';
import type { StoredRun } from '../../store/run.js';
import type { SectionFile } from '../../store/section-file.js';
import { writeSections } from '../../store/section-writer.js';
import { type Beliefs, WIDTH } from './beliefs.js';
import type { Filing } from './filing.js';

const FILE = 'categories.bin';

export function writeCategories(folder: string, { nodes, nodeOf, confidence, also, beliefs }: Filing): void {
  writeSections(join(folder, FILE), (writer) => {
    writeBlobs(writer, 'nodes', nodes);
    writer.add('node', nodeOf);
    writer.add('confidence', confidence);
    writeAdjacency(writer, 'also', also);
    writer.add('beliefs', beliefs);
  });
}

export class Categories {
  readonly nodes: string[];
  private readonly file: SectionFile;

  constructor(run: StoredRun) {
    this.file = run.file('classify', FILE);
    const nodes = new Blobs(this.file, 'nodes');
    this.nodes = Array.from({ length: nodes.count }, (_, k) => nodes.text(k));
  }

  /** Every page's answer, read whole. */
  get answers(): { nodeOf: Uint32Array; confidence: Float32Array; also: Adjacency } {
    const { file } = this;
    return {
      nodeOf: file.section('node').uint32(),
      confidence: file.section('confidence').float32(),
      also: readAdjacency(file, 'also'),
    };
  }

  /** One row. */
  beliefIn(page: number): Beliefs {
    return this.file.section('beliefs').uint32Range(page * WIDTH, (page + 1) * WIDTH);
  }
}
