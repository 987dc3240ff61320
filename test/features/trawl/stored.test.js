import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { Cores, CoreWriter, writeCoreIndex } from '../../../src/features/trawl/stored.js';
import { SectionFile } from '../../../src/store/section-file.js';
import { folderWith } from '../../support/runs.js';
import { arraysOf, range } from './graphs.js';

function write(folder, label, cores) {
  const writer = new CoreWriter(folder, label);
  for (const core of cores) {
    for (const side of core) writer.cores.addSide(side.toReversed(), side.length);
    writer.added();
  }
  return writer.finish();
}

function read(folder, files) {
  writeCoreIndex(folder, files);
  return new Cores({ file: (_stage, name) => new SectionFile(join(folder, name)) });
}

describe('stored cores', () => {
  it('are sliced across files, less what a limit cut from one', () => {
    const folder = folderWith();
    const cores = range(9).map((k) => [range(1 + k, k), range(2, 50 + k)]);
    const files = [0, 3, 6].flatMap((first) => write(folder, first, cores.slice(first, first + 3)));
    const stored = read(folder, files.with(2, { ...files[2], cores: 2 }));
    expect(stored.count).toBe(8);
    for (const from of range(10))
      for (const to of range(11)) expect(arraysOf(stored.slice(from, to))).toEqual(cores.slice(0, 8).slice(from, to));
  });

  it('go to a new file before they take much memory', () => {
    const folder = folderWith();
    const wide = Uint32Array.from({ length: 1 << 20 }, (_, page) => page);
    const files = write(
      folder,
      'wide',
      range(5).map((k) => [[k], wide]),
    );
    expect(files.map(({ cores }) => cores)).toEqual([4, 1]);
    expect(read(folder, files).slice(4, 5).pages[0]).toBe(4);
  });

  it('may be none', () => {
    expect([...read(folderWith(), []).batches()]).toEqual([]);
  });
});
