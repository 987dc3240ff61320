// Step 6 of the merge: a site number for each page. Pages come in key order, so a host's pages follow each other,
// and the suffix list is asked once for each host, not for each page.
import { sharedUint32, Uint32List } from '../../../core/arrays.js';
import { NameTable } from '../../../core/names.js';
import { type Identity, KEY_BYTES } from '../../../url/identity.js';
import { webHostStart } from '../../../url/is-normal.js';

const DOT = 0x2e;
const SLASH = 0x2f;
const TILDE = 0x7e;

export class SiteNumbering {
  readonly siteOf: Uint32Array;
  sites = 0;
  private page = 0;
  private readonly identity: Identity;
  private readonly siteNames = new NameTable();
  private readonly siteOfName = new Uint32List();
  private readonly lastOrigin = new Uint8Array(KEY_BYTES);
  private lastOriginLength = 0;

  constructor(pages: number, identity: Identity) {
    this.siteOf = sharedUint32(pages);
    this.identity = identity;
  }

  /** Takes the next page's name. */
  add(name: Buffer, length: number): void {
    this.siteOf[this.page] = this.siteOfNext(name, length);
    this.page++;
  }

  private siteOfNext(name: Buffer, length: number): number {
    let origin = webHostStart(name, length);
    if (origin === 0 && !hasDotOrSlash(name, length)) {
      this.lastOriginLength = 0;
      return this.sites++;
    }
    while (origin > 0 && origin < length && name[origin] !== SLASH) origin++;
    const pathMatters = this.identity.hasSharedHosts || (origin + 1 < length && name[origin + 1] === TILDE);
    if (pathMatters || origin === length) origin = 0;
    const { lastOrigin } = this;
    let same = 0;
    while (same < origin && name[same] === lastOrigin[same]) same++;
    if (origin > 0 && origin === this.lastOriginLength && same === origin) return this.siteOf[this.page - 1];

    for (; same < origin; same++) lastOrigin[same] = name[same];
    this.lastOriginLength = origin;
    const id = this.siteNames.internText(this.identity.site(name.toString('utf8', 0, length)));
    if (id === this.siteOfName.length) this.siteOfName.push(this.sites++);
    return this.siteOfName.array[id];
  }
}

function hasDotOrSlash(name: Uint8Array, length: number): boolean {
  for (let at = 0; at < length; at++) if (name[at] === DOT || name[at] === SLASH) return true;
  return false;
}
