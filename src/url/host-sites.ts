// The sites within one host.
import { domainOf } from './host.js';
import { matchOf, type SitePattern } from './site-pattern.js';

export interface SiteMatch {
  readonly site: string;
  readonly pattern?: SitePattern;
}

const readsAnyPath = (pattern: SitePattern): boolean => pattern.readsPath && pattern.text !== '*/@*';

export class HostSites {
  /** Without `www.`. */
  readonly host: string;
  readonly domain: string;
  private readonly patterns: SitePattern[];
  private readonly recognised: SitePattern[];

  /** The `recognised` patterns only split a domain's own site: what anything else gives a page stands. */
  constructor(host: string, bare: string, patterns: SitePattern[], recognised: SitePattern[]) {
    this.host = bare;
    this.domain = domainOf(host);
    this.patterns = patterns;
    this.recognised =
      recognised.length === 0 ? recognised : recognised.filter(({ host }) => host.endsWith(this.domain));
  }

  /** Whether a path that starts with neither `/~` nor `/@` can change the site. */
  get readsPath(): boolean {
    return this.patterns.some(readsAnyPath) || this.recognised.some(readsAnyPath);
  }

  at(path: string): SiteMatch {
    const matched = matchOf(this.patterns, this.host, path);
    if (matched) return matched;
    const user = path[1] === '~' ? /^\/~[^/?]+/.exec(path)?.[0].toLowerCase() : undefined;
    if (user) return { site: this.domain + user };
    return matchOf(this.recognised, this.host, path) ?? { site: this.domain };
  }
}
