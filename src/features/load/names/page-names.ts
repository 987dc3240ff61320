// The names of a snapshot's pages, in key order. pages.bin has one of three forms:
//
//   names      `NAME.firsts`, for the sorted runs NAME-0.bin, NAME-1.bin and so on, and `NAME.shown`: the number among
//              those of each page's name. It is left out if page p has name p
//   numbers    the number that each page was written as, or `firstNumber` alone if they follow each other
//   format 1   the blobs `urls`
import { dirname, join } from 'node:path';
import { Blobs } from '../../../store/blobs.js';
import type { StoredRun } from '../../../store/run.js';
import type { Section, SectionFile } from '../../../store/section-file.js';
import { NameReader, NameRun } from './name-run.js';

export interface PageNames {
  readonly count: number;
  bytes(page: number): Buffer;
  text(page: number): string;
  /** Holds the names in memory for all threads, as far as the budget allows. */
  share(): void;
}

export const runFileName = (name: string, run: number): string => `${name}-${run}.bin`;

/** Some of the names of sorted runs. */
export class ChosenNames implements PageNames {
  readonly count: number;
  readonly reader: NameReader;
  private readonly shown: Section | undefined;
  private readonly runs: () => NameRun[];

  constructor(run: StoredRun, file: SectionFile, name: string, choice = `${name}.shown`) {
    const open = (k: number) => new NameRun(run.open(join(dirname(file.path), runFileName(name, k)))).cacheWhole();
    const firsts = new Uint32Array(file.section(`${name}.firsts`).copy());
    this.reader = new NameReader(firsts, open);
    this.runs = () => Array.from({ length: firsts.length - 1 }, (_, k) => open(k));
    this.shown = file.sections.get(choice)?.cacheWhole();
    this.count = this.shown ? this.shown.length / 4 : this.reader.count;
  }

  share(): void {
    const runs = this.runs();
    this.shown?.share();
    for (const { blocks } of runs) blocks.share();
    for (const { coded } of runs) coded.share();
  }

  /** Copies a name to `reader.name`, and returns its length. */
  read(page: number): number {
    return this.reader.read(this.shown ? this.shown.uint32At(page) : page);
  }

  bytes(page: number): Buffer {
    const bytes = Buffer.allocUnsafe(this.read(page));
    for (let at = 0, { name } = this.reader; at < bytes.length; at++) bytes[at] = name[at];
    return bytes;
  }

  text(page: number): string {
    return this.reader.name.toString('utf8', 0, this.read(page));
  }
}

function numberNames(file: SectionFile, count: number): PageNames {
  const numbers = file.sections.get('numbers')?.cacheWhole();
  const first = numbers ? 0 : file.section('firstNumber').uint32At(0);
  const text = (page: number) => {
    if (!(page >= 0 && page < count)) throw new RangeError(`there is no page ${page} among ${count}`);
    return String(numbers ? numbers.uint32At(page) : first + page);
  };
  return { count, text, bytes: (page) => Buffer.from(text(page), 'latin1'), share: () => numbers?.share() };
}

/** At host and domain grain the pages have names of their own, and `urls` are those of what was folded into them. */
export const pageRunsOf = (file: SectionFile): string => (file.has('folded.firsts') ? 'folded' : 'urls');

export function openPageNames(run: StoredRun, file: SectionFile, pages: number): PageNames {
  if (file.has('urls.bytes')) return new Blobs(file, 'urls');
  return file.has('urls.firsts') ? new ChosenNames(run, file, pageRunsOf(file)) : numberNames(file, pages);
}

/** The URLs that redirect to a page, beside the section `aliasPages`. */
export const openAliases = (run: StoredRun, file: SectionFile): PageNames =>
  file.has('aliases.bytes') ? new Blobs(file, 'aliases') : new ChosenNames(run, file, 'urls', 'aliases');
