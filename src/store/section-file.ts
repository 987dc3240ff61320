// Reads section files. Every byte is checked before it is used, and nothing needs closing.
import { fstatSync } from 'node:fs';
import type { OpenFile } from './descriptors.js';
import { damaged, readAt, withFile } from './file-reads.js';
import { checkedContent } from './sealed.js';
import { Section } from './section.js';
import { LARGE_BLOCKS, MAGIC_BYTES, SMALL_BLOCKS, sectionTable } from './section-format.js';

export { Section };

/** Starts the name of a section that exists only in memory. */
const DERIVED = 'derived:';

export class SectionFile implements OpenFile {
  readonly path: string;
  readonly sections = new Map<string, Section>();
  descriptor: number | undefined = undefined;

  constructor(path: string) {
    this.path = path;
    const { table, blocks } = withFile(path, (descriptor) => {
      const { size } = fstatSync(descriptor);
      const read = (position: number, length: number) => {
        const bytes = Buffer.alloc(length);
        readAt(path, descriptor, bytes, 0, length, position);
        return bytes;
      };
      const start = size < MAGIC_BYTES + 4 ? '' : read(0, MAGIC_BYTES).toString('latin1');
      const blocks = [LARGE_BLOCKS, SMALL_BLOCKS].find(({ magic }) => magic === start);
      if (!blocks) throw damaged(path, 'it does not start as a section file');
      const length = read(size - 4, 4).readUInt32LE();
      return { blocks, table: length < size - 4 ? checkedContent(read(size - 4 - length, length)) : undefined };
    });
    if (!table) throw damaged(path, 'the table at its end is cut short or fails its checksum');
    for (const entry of sectionTable.decode(table).sections) {
      if (entry.checksums.length !== 4 * Math.ceil(entry.length / blocks.bytes))
        throw damaged(path, `the checksums of ${entry.name} do not match its length`);
      this.sections.set(entry.name, new Section(this, entry, blocks.bytes));
    }
  }

  has(name: string): boolean {
    return this.sections.has(name);
  }

  section(name: string): Section {
    if (name.startsWith(DERIVED) && !this.has(name)) {
      const entry = { name, start: 0, length: 0, checksums: new Uint8Array() };
      this.sections.set(name, new Section(this, entry, LARGE_BLOCKS.bytes));
    }
    const section = this.sections.get(name);
    if (!section) throw damaged(this.path, `it has no section ${name}`);
    return section;
  }

  /** Memory that is computed from this file, and that threads hand to each other as they do a held section. */
  derive(name: string, make: () => SharedArrayBuffer): SharedArrayBuffer {
    const section = this.section(DERIVED + name);
    section.held ??= make();
    return section.held;
  }

  hasDerived(name: string): boolean {
    return this.sections.get(DERIVED + name)?.held !== undefined;
  }

  /** Reads every block, and returns the number of bytes checked. */
  verify(): number {
    let bytes = 0;
    for (const section of this.sections.values()) bytes += section.verify();
    return bytes;
  }
}
