import type { Stats } from '../../features/inspect/stats.js';
import { bytes, count, plural } from '../format.js';
import { paragraphs } from '../paragraphs.js';
import { classifyLines } from './classify.js';
import { expandLines } from './communities.js';
import { loadLines } from './load.js';
import { trawlLines } from './trawl.js';

/** What each stage found. `communities` goes under the line about them. */
export function stageLines(stats: Stats, communities: string[] = []): string[] {
  const { trawl, rejected, expand, classify } = stats;
  const decoys =
    rejected && rejected.mirrors + rejected.farms > 0
      ? [`  rejected: ${plural(rejected.mirrors, 'mirror group')} and ${plural(rejected.farms, 'link farm')}`]
      : [];
  return paragraphs(
    loadLines(stats),
    trawl && [...trawlLines(trawl), ...decoys],
    expand && expandLines(expand),
    communities,
    classify && classifyLines(classify),
  );
}

export function statsLines(stats: Stats): string[] {
  const { size, rules, problems } = stats;
  const each = (perLink: number, perPage: number) => `${count(perLink)} bytes a link, or ${count(perPage)} a page`;
  const damage = problems.map(({ file, place, cause }) => `  ${file}, ${place}: ${cause}`);
  return paragraphs(
    stageLines(stats),
    damage.length > 0
      ? [stats.damaged > damage.length ? 'The first damaged places:' : 'Damaged places:', ...damage]
      : [],
    [
      `Grain: ${rules.grain}. http and https, www. and index.html variants are ${rules.fold ? 'folded' : 'kept apart'}`,
      `On disk: ${bytes(size.storedBytes)} (${each(size.storedBytesPerLink, size.storedBytesPerPage)})`,
      `Peak memory: ${bytes(size.peakBytes)} (${each(size.peakBytesPerLink, size.peakBytesPerPage)}); the graph alone is ${bytes(size.graphBytes)}`,
    ],
  );
}
