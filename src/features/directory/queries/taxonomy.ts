// What an editor of a taxonomy needs: the run's own taxonomy, one node filled, and verdicts on its pages.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { WebtrawlError } from '../../../core/errors.js';
import { type Options, resolveSettings } from '../../../core/settings.js';
import { writeAtomically } from '../../../formats/write/atomic-files.js';
import type { StoredRun } from '../../../store/run.js';
import { type CategoryNode, listCategories } from '../../classify/index.js';
import type { Judgement } from '../../community/index.js';
import { readCuration, updateCuration } from '../../curation/index.js';
import { Snapshot } from '../../load/index.js';
import type { IndexControl } from '../../text-index/index.js';
import { type FilledNode, fill } from '../fill.js';
import { pageKey } from '../lister.js';
import { fillSettings } from '../settings.js';
import { pathKey, placedNodes, type Taxonomy, type TaxonomyNode } from '../taxonomy.js';
import { formatTaxonomy, parseTaxonomy, readTaxonomy } from '../taxonomy-file.js';

export type { DirectoryEntry } from '../directory.js';
export type { FilledNode, Taxonomy, TaxonomyNode };

const taxonomyFile = (run: StoredRun): string => join(run.folder, 'taxonomy.yaml');

/** The taxonomy as it would be read back from a file: tidied, and without empty fields. */
function checked(taxonomy: Taxonomy): Taxonomy {
  try {
    return parseTaxonomy('the taxonomy', formatTaxonomy(taxonomy));
  } catch (error) {
    // The line is one of a text that the caller never saw.
    throw error instanceof WebtrawlError ? new WebtrawlError('usage', error.message.replace(/, line \d+/, '')) : error;
  }
}

/** Nothing if the run has none. */
export const readRunTaxonomy = (run: StoredRun): Taxonomy | undefined =>
  existsSync(taxonomyFile(run)) ? readTaxonomy(taxonomyFile(run)) : undefined;

/** Gives the taxonomy as it was saved. A wrong one is an error, and leaves the file as it was. */
export function saveRunTaxonomy(run: StoredRun, taxonomy: Taxonomy): Taxonomy {
  const tidied = checked(taxonomy);
  writeAtomically(taxonomyFile(run), formatTaxonomy(tidied), { durable: true });
  return tidied;
}

/** A node for each of the run's categories; none if it is not classified. */
export function taxonomyOfCategories(run: StoredRun): Taxonomy {
  const nodeOf = ({ name, children }: CategoryNode): TaxonomyNode =>
    children.length > 0 ? { name, topics: children.map(nodeOf) } : { name };
  return { topics: run.has('classify') ? listCategories(run).map(nodeOf) : [] };
}

/** The node at `path`, as `directory` would fill it. The taxonomy need not be saved. */
export async function fillNode(
  run: StoredRun,
  given: Taxonomy,
  path: string,
  options: Options<typeof fillSettings> = {},
  control: IndexControl = {},
): Promise<FilledNode> {
  const settings = resolveSettings(fillSettings, options);
  const taxonomy = checked(given);
  const placed = placedNodes(taxonomy.topics).find((each) => pathKey(each.path) === pathKey(path));
  if (!placed) throw new WebtrawlError('not-found', `the taxonomy has no topic ${path}. Give a path, as in Arts/Film`);
  const decisions = readCuration(run.folder).directory;
  return (await fill({ run, taxonomy, decisions, settings, control }, placed)).filled;
}

/** Pins a page to a node (`in`), rejects it from there (`out`), or takes that back. The snapshot need not know it. */
export function decideDirectoryPage(run: StoredRun, node: string, url: string, judgement: Judgement): void {
  if (!['in', 'out', 'undecided'].includes(judgement))
    throw new WebtrawlError('usage', `a verdict is in, out or undecided, not ${JSON.stringify(judgement)}`);
  if (pathKey(node) === '' || url.trim() === '')
    throw new WebtrawlError('usage', 'a verdict needs a topic, as in Arts/Film, and a page');
  const snapshot = run.view(Snapshot);
  const key = pageKey(snapshot, url);
  updateCuration(run.folder, (curation) => {
    curation.directory = curation.directory.filter(
      (entry) => pathKey(entry.node) !== pathKey(node) || pageKey(snapshot, entry.url) !== key,
    );
    const known = typeof key === 'number' ? snapshot.url(key) : url.trim();
    if (judgement !== 'undecided') curation.directory.push({ node, url: known, verdict: judgement });
  });
}

/** Carries the verdicts of a node, and of those below it, to its new path. */
export function moveDirectoryDecisions(run: StoredRun, from: string, to: string): void {
  const depth = pathKey(from).split('/').length;
  updateCuration(run.folder, ({ directory }) => {
    for (const decision of directory) {
      const steps = decision.node.split('/').filter((step) => step.trim() !== '');
      if (pathKey(steps.slice(0, depth).join('/')) === pathKey(from))
        decision.node = [to, ...steps.slice(depth)].join('/');
    }
  });
}
