// Patterns that say which subdomains or paths of a host belong to different people: `*.blogs.example`,
// `forge.example/*`, `members.*.example/user-*`. `*` stands for any text within one host label or path segment, and a
// segment `#` for a number. A pattern whose first label is `*` also takes the hosts below those that it matches.
import { WebtrawlError } from '../core/errors.js';
import { asciiHost, withoutWww } from './host.js';

const DOT = 0x2e;
const FILE_NAME = /\.(html?|php|aspx?)$/i;

const globSource = (glob: string, any: string): string =>
  glob.replace(/[.+?^${}()|[\]\\]/g, '\\$&').replace(/\*+/g, any);

export class SitePattern {
  readonly text: string;
  /** In lower case, without `www.`. */
  readonly host: string;
  private readonly hostGlob: RegExp | undefined = undefined;
  private readonly segments: RegExp[];
  private readonly foldsCase: boolean;

  constructor(text: string, { foldsCase = false } = {}) {
    const [host, ...segments] = text
      .replace(/^\w+:\/\//, '')
      .replace(/\/$/, '')
      .split('/');
    if (host === '' || !text.includes('*') || (host === '*' && segments.length === 0)) {
      throw new WebtrawlError(
        'usage',
        `--shared-host ${text}: give a host and a * for each subdomain or path segment that names a site, as in *.blogs.example or geocities.com/*/*`,
      );
    }
    this.text = text;
    this.foldsCase = foldsCase;
    this.host = withoutWww(host.toLowerCase().split('.').map(asciiHost).join('.'));
    if (this.host === '*') this.hostGlob = /^(.+)$/;
    else if (this.host.includes('*')) {
      const start = this.host.startsWith('*.') ? '(?:^|\\.)' : '^';
      this.hostGlob = new RegExp(`${start}(${globSource(this.host, '[^.]*')})$`);
    }
    this.segments = segments.map(
      (glob) => new RegExp(`^(?=.)${glob === '#' ? '\\d+' : globSource(glob, '.*')}$`, foldsCase ? 'i' : ''),
    );
  }

  get readsPath(): boolean {
    return this.segments.length > 0;
  }

  /** The part of a host (given without `www.`) that the pattern matches. */
  matchHost(host: string): string | undefined {
    if (!this.hostGlob) return host === this.host ? host : undefined;
    return this.hostGlob.exec(host)?.[1];
  }

  /** The site of a page, if the pattern matches it. */
  siteOf(host: string, path: string): string | undefined {
    if (this.readsPath && path.length <= 1) return undefined;
    const matched = this.matchHost(host);
    if (matched === undefined || !this.readsPath) return matched;
    const parts = path.split('?', 1)[0].split('/', this.segments.length + 2);
    const area = parts.slice(1, this.segments.length + 1);
    if (!this.segments.every((segment, k) => segment.test(area[k] ?? ''))) return undefined;
    if (parts.length === area.length + 1 && FILE_NAME.test(area[area.length - 1])) return undefined;
    return `${matched}/${this.foldsCase ? area.join('/').toLowerCase() : area.join('/')}`;
  }
}

/** V8's `lastIndexOf` is a call into its runtime, and this is asked for every host. */
function lastTwoLabels(host: string): string {
  let start = host.length;
  for (let dots = 0; start > 0; start--) if (host.charCodeAt(start - 1) === DOT && ++dots === 2) break;
  return host.slice(start);
}

/** Patterns, indexed by host. */
export class SitePatterns {
  private readonly byEnding = new Map<string, SitePattern[]>();
  /** Those with a `*` in their last two labels. */
  private readonly unindexed: SitePattern[] = [];

  constructor(patterns: SitePattern[]) {
    for (const pattern of patterns) {
      const ending = lastTwoLabels(pattern.host);
      if (ending.includes('*')) this.unindexed.push(pattern);
      else this.byEnding.set(ending, [...(this.byEnding.get(ending) ?? []), pattern]);
    }
  }

  /** The patterns that match a host (given without `www.`), in the order in which they are tried. */
  ofHost(host: string): SitePattern[] {
    if (this.byEnding.size + this.unindexed.length === 0) return this.unindexed;
    const indexed = this.byEnding.size > 0 ? this.byEnding.get(lastTwoLabels(host)) : undefined;
    const patterns = indexed ? [...indexed, ...this.unindexed] : this.unindexed;
    return patterns.length === 0 ? patterns : patterns.filter((pattern) => pattern.matchHost(host) !== undefined);
  }
}

/** The first of the patterns that matches a page, and the site that it gives. */
export function matchOf(patterns: SitePattern[], host: string, path: string) {
  for (const pattern of patterns) {
    const site = pattern.siteOf(host, path);
    if (site !== undefined) return { site, pattern };
  }
  return undefined;
}
