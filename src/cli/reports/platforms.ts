import type { Platform } from '../../features/load/merge/sites.js';
import { count } from '../format.js';

const NAMED = 3;

function largest(platforms: Platform[]): string {
  const named = [...platforms].sort((a, b) => b.sites - a.sites).slice(0, NAMED);
  const rest = platforms.length - named.length;
  const list = named.map(({ pattern, sites }) => `${pattern} (${count(sites)})`).join(', ');
  return rest > 0 ? `${list} and ${count(rest)} more` : list;
}

/** The lines of a load's report that say whose accounts were taken for sites. */
export function platformLines(platforms: Platform[] = []): string[] {
  const known = platforms.filter(({ listed, sites }) => listed && sites > 1);
  const found = platforms.filter(({ listed }) => !listed);
  return [
    ...(known.length > 0 ? [`  accounts on known platforms are sites: ${largest(known)}`] : []),
    ...(found.length > 0
      ? [
          `  these look like platforms, so their accounts are sites too: ${largest(found)}. --no-platforms turns this off`,
        ]
      : []),
  ];
}
