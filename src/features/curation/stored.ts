// A curator's decisions, as readable JSON beside the results. They are keyed by URL and no stage removes them,
// so they survive a new trawl; copy the file into another run to carry them to a newer snapshot.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { messageOf, WebtrawlError } from '../../core/errors.js';
import { readIfPresent, writeAtomically } from '../../formats/write/atomic-files.js';

/** Whatever has no verdict is undecided. */
export type Verdict = 'in' | 'out';

export interface CommunityDecision {
  /** The community's leading members when it was last decided on. It is found again by them. */
  urls: string[];
  name?: string;
  verdict?: Verdict;
  members: { url: string; verdict: Verdict }[];
}

export interface Curation {
  communities: CommunityDecision[];
  /** Corrected categories: they count as labels, and overrule the classifier. */
  categories: { url: string; category: string }[];
  /** Pages pinned to a directory node (`in`) or rejected from it (`out`). `node` is a path such as `Arts/Film`. */
  directory: { node: string; url: string; verdict: Verdict }[];
}

export const curationFile = (runFolder: string): string => join(runFolder, 'curation.json');

export const hasCuration = (runFolder: string): boolean => existsSync(curationFile(runFolder));

type Check = (value: unknown) => boolean;
const isText: Check = (value) => typeof value === 'string';
const isVerdict: Check = (value) => value === 'in' || value === 'out';
const optional =
  (check: Check): Check =>
  (value) =>
    value === undefined || check(value);
const listOf =
  (check: Check): Check =>
  (value) =>
    Array.isArray(value) && value.every(check);
const shaped =
  (fields: Record<string, Check>): Check =>
  (value) =>
    typeof value === 'object' &&
    value !== null &&
    Object.entries(fields).every(([key, check]) => check((value as Record<string, unknown>)[key]));

const ENTRIES: Record<keyof Curation, Check> = {
  communities: shaped({
    urls: listOf(isText),
    name: optional(isText),
    verdict: optional(isVerdict),
    members: listOf(shaped({ url: isText, verdict: isVerdict })),
  }),
  categories: shaped({ url: isText, category: isText }),
  directory: shaped({ node: isText, url: isText, verdict: isVerdict }),
};

export function readCuration(runFolder: string): Curation {
  const path = curationFile(runFolder);
  const unreadable = (cause: string) => new WebtrawlError('input', `${path}: ${cause}. Mend the file, or move it away`);
  const text = new TextDecoder().decode(readIfPresent(path) ?? Buffer.from('{}'));
  let curation: Curation;
  try {
    curation = { communities: [], categories: [], directory: [], ...JSON.parse(text) };
  } catch (error) {
    throw unreadable(messageOf(error));
  }
  for (const [key, check] of Object.entries(ENTRIES)) {
    const entries: unknown = curation[key as keyof Curation];
    if (!Array.isArray(entries)) throw unreadable(`"${key}" must be a list`);
    const wrong = entries.findIndex((entry) => !check(entry));
    if (wrong >= 0) throw unreadable(`entry ${wrong + 1} of "${key}" has a missing or wrong field`);
  }
  return curation;
}

export function updateCuration(runFolder: string, change: (curation: Curation) => void): void {
  const curation = readCuration(runFolder);
  change(curation);
  writeAtomically(curationFile(runFolder), `${JSON.stringify(curation, null, 2)}\n`, { durable: true });
}
