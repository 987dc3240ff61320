// The directives of an X-Robots-Tag header or a robots `meta` tag. `load` and `crawl` both read them here.
import { MARKS } from '../../url/link-marks.js';

/** The name under which robots.txt, headers and `meta` tags can address this program. */
export const ROBOT_NAME = 'webtrawl';

/** These take a value after a colon. Any other word before a colon names the robot that the rest of the line is for. */
const WITH_VALUE = /^(?:max-[a-z-]+|unavailable[-_]after)$/;
const PREFIX = /^\s*([a-z*][\w.*-]*)(?:\/[\w.]+)?\s*:/;

/** The MARKS bits for all of a page's links. The values of repeated headers are separated by line feeds. */
export function marksOfRobots(directives: string): number {
  if (!/nofollow|none/i.test(directives)) return 0;
  for (const line of directives.toLowerCase().split('\n')) {
    let applies = true;
    for (let directive of line.split(/[,;]/)) {
      let prefix = PREFIX.exec(directive);
      if (prefix && !WITH_VALUE.test(prefix[1])) {
        applies = [ROBOT_NAME, '*', 'robots', 'all'].includes(prefix[1]);
        directive = directive.slice(prefix[0].length);
        prefix = PREFIX.exec(directive);
      }
      if (applies && /(?:^|\s)(?:nofollow|none)(?:$|\s)/.test(prefix ? directive.replace(/:\s*\S+/, '') : directive))
        return MARKS.nofollow;
    }
  }
  return 0;
}
