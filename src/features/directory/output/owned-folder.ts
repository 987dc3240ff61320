// A folder that we share with its owner. A manifest lists the files that we wrote, with their digests; only a file
// that is still as we wrote it is ever replaced or removed.
import { createHash } from 'node:crypto';
import { lstatSync, mkdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { WebtrawlError } from '../../../core/errors.js';
import { readIfPresent, writeAtomically } from '../../../formats/write/atomic-files.js';

const MANIFEST = '.webtrawl-files';
/** A digest, two spaces and a path below the folder, as `sha256sum` writes them. */
const LINE = /^([\da-f]{64}) {2}((?:[\w-]+\/)*[\p{L}\p{N}_-][^/\\\n]*)$/gmu;

type Written = [name: string, digest: string];

const digestOf = (content: string | Buffer): string => createHash('sha256').update(content).digest('hex');

export class OwnedFolder {
  private readonly folder: string;

  constructor(folder: string) {
    if (statSync(folder, { throwIfNoEntry: false })?.isDirectory() === false)
      throw new WebtrawlError('usage', `${folder} is a file, and a directory needs a folder. Choose another --out`);
    this.folder = folder;
  }

  /** Writes nothing if somebody's file is in the way. Gives the files that would have gone, had they not been changed. */
  replace(files: ReadonlyMap<string, string>): string[] {
    const before = this.readManifest();
    const after = [...files].map(([name, content]): Written => [name, digestOf(content)]);
    const ours = new Set([...before, ...after].map(String));
    const found = new Map([...before, ...after].map(([name]) => [name, this.digestOnDisk(name)]));
    const isForeign = (name: string) => found.get(name) !== undefined && !ours.has(String([name, found.get(name)]));
    const [obstacle] = [...files.keys()].filter(isForeign);
    if (obstacle !== undefined) {
      const cause = before.some(([name]) => name === obstacle)
        ? 'was changed since webtrawl wrote it'
        : "is not webtrawl's";
      const path = join(this.folder, obstacle);
      throw new WebtrawlError(
        'usage',
        `${path} ${cause}, and would be overwritten. Move it away, or choose another --out`,
      );
    }
    // Both lists stand while the files change, so a build that is cut short can be repeated.
    this.writeManifest([...before, ...after]);
    for (const [name, digest] of after) if (found.get(name) !== digest) this.write(name, files.get(name) as string);
    const stale = [...found.keys()].filter((name) => !files.has(name));
    for (const name of stale) if (!isForeign(name)) rmSync(join(this.folder, name), { force: true });
    this.writeManifest(after);
    return stale.filter(isForeign).map((name) => join(this.folder, name));
  }

  private digestOnDisk(name: string): string | undefined {
    const path = join(this.folder, name);
    const stats = lstatSync(path, { throwIfNoEntry: false });
    return stats && (stats.isFile() ? digestOf(readFileSync(path)) : 'not a file');
  }

  private readManifest(): Written[] {
    const text = readIfPresent(join(this.folder, MANIFEST))?.toString() ?? '';
    return [...text.matchAll(LINE)].map(([, digest, name]) => [name, digest]);
  }

  private writeManifest(files: Written[]): void {
    this.write(MANIFEST, files.map(([name, digest]) => `${digest}  ${name}\n`).join(''));
  }

  private write(name: string, content: string): void {
    const path = join(this.folder, name);
    mkdirSync(dirname(path), { recursive: true });
    writeAtomically(path, content);
  }
}
