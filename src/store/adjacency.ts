// Adjacency arrays as two sections of a file.
import type { Adjacency } from '../core/csr.js';
import type { SectionFile } from './section-file.js';
import type { SectionWriter } from './section-writer.js';

export function writeAdjacency(writer: SectionWriter, name: string, rows: Adjacency): void {
  writer.add(`${name}.offsets`, rows.offsets);
  writer.add(`${name}.targets`, rows.targets);
}

export const readAdjacency = (file: SectionFile, name: string): Adjacency => ({
  offsets: file.section(`${name}.offsets`).uint32(),
  targets: file.section(`${name}.targets`).uint32(),
});
