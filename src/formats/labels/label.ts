export interface Label {
  /** As written, trimmed. */
  url: string;
  /** `A/B/C` is a path in a tree. */
  category: string;
  line: number;
}

export type VisitLabel = (label: Label) => void;

/** Gives a category one spelling: no blanks or empty steps in its path, and each step as it was first written. */
export class CategorySpellings {
  private readonly paths = new Map<string, string>();
  private last = ['', ''];

  of(written: string): string {
    if (written !== this.last[0]) this.last = [written, this.tidy(written)];
    return this.last[1];
  }

  /** Steps that differ only in case, in the form of their letters or by a final full stop are the same. */
  private tidy(written: string): string {
    let path = '';
    for (const part of written.normalize('NFC').split('/')) {
      const step = part.replace(/\s+/g, ' ').trim();
      if (!step) continue;
      const key = `${path}/${step
        .normalize('NFKC')
        .toLowerCase()
        .replace(/(?<=\p{L})\.$/u, '')}`;
      path = this.paths.get(key) ?? (path ? `${path}/${step}` : step);
      this.paths.set(key, path);
    }
    return path;
  }
}

/** Every path of the Open Directory and of Curlie starts at Top, which tells nothing apart. */
export const belowTop = (path: string): string => path.replace(/^\/?Top\//, '');
