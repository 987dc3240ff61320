// Crawler traps of repeating URL parts. A relative link on a page that the server gives for any path makes /a/b/,
// /a/b/a/b/ and so on without end; a link that appends a parameter does the same in the query.

/**
 * Real URLs repeat a part or two (`/docs/api/docs/`, `/user/user/tree/main/src/main`), and numbers more often
 * (`/2001/01/01/01`). These limits are judgements that let those through.
 */
const MAX_OCCURRENCES = 2;
const MAX_OCCURRENCES_OF_NUMBER = 3;
const MAX_REPEATS = 2;

/** How often each path segment and each query parameter occurs. */
function occurrences({ pathname, search }: URL): Map<string, number> {
  const counts = new Map<string, number>();
  const parameters = search.split(/[?&;]/).filter(Boolean);
  for (const part of [...pathname.split('/').filter(Boolean), ...parameters.map((each) => `?${each}`)])
    counts.set(part, (counts.get(part) ?? 0) + 1);
  return counts;
}

/** The number of parts less the number of distinct parts. */
export const repeatsIn = (url: URL): number =>
  [...occurrences(url).values()].reduce((sum, count) => sum + count - 1, 0);

/** Whether a link from `source` leads deeper into a trap. A seed that has repeats of its own keeps its subtree. */
export function isTrap(url: URL, source: URL): boolean {
  let wordRepeats = 0;
  let isExcessive = false;
  for (const [part, count] of occurrences(url)) {
    const isNumber = /^\d+$/.test(part);
    isExcessive ||= count > (isNumber ? MAX_OCCURRENCES_OF_NUMBER : MAX_OCCURRENCES);
    if (!isNumber) wordRepeats += count - 1;
  }
  return (isExcessive || wordRepeats > MAX_REPEATS) && repeatsIn(url) > repeatsIn(source);
}
