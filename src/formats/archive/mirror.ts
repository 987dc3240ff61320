// The URLs of pages that were saved as files, as `wget --mirror` lays them out: a folder for each host.
import { existsSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import type * as Tldts from 'tldts';
import { lazyDependency } from '../../package.js';
import { parseUrl } from '../../url/normalise.js';

const tldts = lazyDependency<typeof Tldts>('tldts');

const HOST_FOLDER = /^([\p{L}\d][\p{L}\d.-]*)(?:[:+](\d{1,5}))?$/u;
const RESERVED_HOST = /(?:^localhost|\.(?:example|test|invalid|localhost|local|internal))$/;
/** What `--adjust-extension` adds to a page that has a query or is made by a script. */
const ADDED_EXTENSION = /(?<=\?.*|\.(?:php\d?|aspx?|jsp|cgi|cfm|pl|shtml))\.html$/i;
/** Browsers and HTTrack note where a page came from. */
const ORIGIN_NOTE = /<!-- (?:saved from url=\(\d+\)(https?:\/\/\S+)|Mirrored from (\S+) by HTTrack)/;
const NOTE_BYTES = 2048;

/** The host, with any port, that a folder is named after. */
function hostOf(folder: string): string | undefined {
  const [, name, port] = HOST_FOLDER.exec(folder.toLowerCase()) ?? [];
  if (!name) return undefined;
  const { isIp, isIcann, domain } = tldts().parse(name);
  const isHost = isIp || (isIcann && domain !== null) || RESERVED_HOST.test(name);
  return isHost ? name + (port ? `:${port}` : '') : undefined;
}

export class SavedPage {
  readonly url: string;
  /** The folder that holds the hosts' folders, and this page's URL up to its path, if it lies in a mirror. */
  private readonly mirror: { root: string; origin: string } | undefined;

  /** `folder` is the input under which the file was found. */
  constructor(path: string, folder: string | undefined, html: Buffer) {
    const names = path.split(sep);
    const given = names.length - 1 - relative(folder ?? dirname(path), path).split(sep).length;
    // The input is most likely the mirror or one host of it. Failing those, look below it and then above.
    const levels = names.slice(0, -1).map((_, level) => level);
    const order = [given + 1, given, ...levels.slice(given + 2), ...levels.slice(0, given).reverse()];
    const level = order.find((candidate) => candidate < names.length - 1 && hostOf(names[candidate] ?? ''));
    const note = ORIGIN_NOTE.exec(html.toString('latin1', 0, NOTE_BYTES));
    const origin = level === undefined ? undefined : parseUrl(`http://${hostOf(names[level])}`)?.origin;
    if (level !== undefined && origin) this.mirror = { root: names.slice(0, level).join(sep) || sep, origin };
    if (note) this.url = note[1] ?? (note[2].includes('://') ? note[2] : `http://${note[2]}`);
    else if (level === undefined || !origin) this.url = pathToFileURL(path).href;
    else
      this.url = `${origin}/${names
        .slice(level + 1)
        .join('/')
        .replaceAll('#', '%23')
        .replace(/\.(?:gz|zst)$/, '')
        .replace(ADDED_EXTENSION, '')}`;
  }

  /** Undoes `--convert-links`, which points links at the saved files. */
  target(link: string): string {
    if (!this.mirror || !link.startsWith(`${this.mirror.origin}/`)) return link;
    const path = link
      .slice(this.mirror.origin.length + 1)
      .replace(/%3F/i, '?')
      .replace(ADDED_EXTENSION, '');
    // `../other.example/page.html` climbs out of the host's folder, which a URL cannot.
    const first = path.slice(0, Math.max(0, path.indexOf('/')));
    const host = /[.:]/.test(first) ? hostOf(first) : undefined;
    const isSibling = host && existsSync(join(this.mirror.root, first));
    return isSibling ? `http://${host}${path.slice(first.length)}` : `${this.mirror.origin}/${path}`;
  }
}
