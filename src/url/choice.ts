// The user's choice of which part of the inputs to load.
import { WebtrawlError } from '../core/errors.js';
import { asciiHost, placeOf } from './host.js';
import { normalise } from './normalise.js';

export interface ChoiceRules {
  readonly from: string | undefined;
  readonly until: string | undefined;
  readonly domain: readonly string[];
  readonly include: readonly string[];
  readonly exclude: readonly string[];
}

export class Choice {
  private readonly from: number;
  private readonly until: number;
  private readonly domains: Set<string>;
  private readonly include: string[][];
  private readonly exclude: string[][];

  constructor(rules: ChoiceRules) {
    this.from = rules.from === undefined ? Number.NEGATIVE_INFINITY : period('from', rules.from).start;
    this.until = rules.until === undefined ? Number.POSITIVE_INFINITY : period('until', rules.until).end;
    if (this.from >= this.until)
      throw new WebtrawlError('usage', `--from ${rules.from} is after --until ${rules.until}`);
    this.domains = new Set(rules.domain.map(hostOfDomain));
    this.include = rules.include.map(piecesOf);
    this.exclude = rules.exclude.map(piecesOf);
  }

  get byName(): boolean {
    return this.domains.size + this.include.length + this.exclude.length > 0;
  }

  /** Whatever has no date passes. */
  takesDate(date: number | undefined): boolean {
    return date === undefined || (date >= this.from && date < this.until);
  }

  /** Whether a page's text and links are read. A page that fails can still be linked to. */
  reads(name: string): boolean {
    if (this.excludes(name) || (this.include.length > 0 && !matchesAny(this.include, name))) return false;
    if (this.domains.size === 0) return true;
    const labels = asciiHost(placeOf(name)?.host ?? '').split('.');
    return labels.some((_, k) => this.domains.has(labels.slice(k).join('.')));
  }

  /** Whether a page is left out altogether, with the links to it. */
  excludes(name: string): boolean {
    return matchesAny(this.exclude, name);
  }
}

function hostOfDomain(domain: string): string {
  const bare = domain.replace(/^\w+:\/\//, '').replace(/^\*?\./, '');
  return placeOf(normalise(`http://${bare}`))?.host ?? bare;
}

const piecesOf = (pattern: string): string[] => pattern.toLowerCase().split('*');

/** A pattern matches anywhere in the name, in any case; `*` stands for any text. */
function matchesAny(patterns: string[][], name: string): boolean {
  if (patterns.length === 0) return false;
  const lower = name.toLowerCase();
  return patterns.some((pieces) => {
    let at = 0;
    return pieces.every((piece) => {
      const found = lower.indexOf(piece, at);
      at = found + piece.length;
      return found >= 0;
    });
  });
}

/** The year, month, day or second that a date names, in UTC. */
function period(flag: string, text: string): { start: number; end: number } {
  const match = /^(\d{4})(?:-?(\d\d)(?:-?(\d\d)(?:[T ]?(\d\d):?(\d\d):?(\d\d)Z?)?)?)?$/.exec(text);
  const parts = (match?.slice(1) ?? []).filter((part) => part !== undefined).map(Number);
  const time = ([year, month = 1, day = 1, ...clock]: number[]) => Date.UTC(year, month - 1, day, ...clock);
  const start = time(parts);
  if (
    !match ||
    new Date(start).getUTCMonth() + 1 !== (parts[1] ?? 1) ||
    new Date(start).getUTCDate() !== (parts[2] ?? 1)
  ) {
    throw new WebtrawlError('usage', `--${flag} ${text} is not a date. Write it as 2009, 2009-03 or 2009-03-28`);
  }
  return { start, end: time(parts.map((part, k) => (k === parts.length - 1 ? part + 1 : part))) };
}
