// Adjacency arrays as two sections of a file.
import type { Adjacency } from '../core/csr.js';
import type { SectionFile } from './section-file.js';
import type { SectionWriter } from './section-writer.js';

export function writeAdjacency(writer: SectionWriter, name: string, rows: Adjacency): void {
  writer.add(`${name}.offsets`, rows.offsets);
  writer.add(`${name}.targets`, rows.targets);
}

/** As `writeAdjacency`, from separate rows. */
export function writeRows(writer: SectionWriter, name: string, rows: readonly Uint32Array[]): void {
  const offsets = new Uint32Array(rows.length + 1);
  rows.forEach((values, r) => {
    offsets[r + 1] = offsets[r] + values.length;
    writer.append(values);
  });
  writer.end(`${name}.targets`);
  writer.add(`${name}.offsets`, offsets);
}

export const readAdjacency = (file: SectionFile, name: string): Adjacency => ({
  offsets: file.section(`${name}.offsets`).uint32(),
  targets: file.section(`${name}.targets`).uint32(),
});
