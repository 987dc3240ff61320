// The shape of curation.json. People edit and copy the file, so a key that is not known is an error: it may be a
// misspelt decision.
import type { z } from 'zod';
import { lazyDependency } from '../../package.js';

/** Whatever has no verdict is undecided. */
export type Verdict = 'in' | 'out';

/** Identifies a theme across trawls, which change its number and some of its pages. */
export interface ThemeSample {
  /** An even sample of its pages. */
  urls: string[];
  /** How many pages it had, and its level. */
  pages: number;
  level: number;
}

export interface ThemeDecision extends ThemeSample {
  name: string;
}

export interface CommunityDecision {
  /** The community's leading members when it was last decided on. It is found again by them. */
  urls: string[];
  name?: string;
  verdict?: Verdict;
  /** The theme that it was moved to. */
  theme?: ThemeSample;
  members: { url: string; verdict: Verdict }[];
}

export interface Curation {
  communities: CommunityDecision[];
  themes: ThemeDecision[];
  /** Corrected categories: they count as labels, and overrule the classifier. */
  categories: { url: string; category: string }[];
  /** Pages pinned to a directory node (`in`) or rejected from it (`out`). `node` is a path such as `Arts/Film`. */
  directory: { node: string; url: string; verdict: Verdict }[];
}

const zod = lazyDependency<typeof import('zod')>('zod');

function makeSchema(): z.ZodType<Curation> {
  const { z } = zod();
  const text = z.string('must be text');
  const count = z.int('must be a whole number').min(0, 'must not be negative');
  const verdict = z.enum(['in', 'out'], 'must be "in" or "out"');
  const list = <Item extends z.ZodType>(item: Item) => z.array(item, 'must be a list');
  const object = <Shape extends z.ZodRawShape>(shape: Shape) =>
    z.strictObject(shape, {
      error: (issue) =>
        issue.code === 'unrecognized_keys'
          ? `has the unknown key ${JSON.stringify(issue.keys[0])} (the keys are ${Object.keys(shape).join(', ')})`
          : 'must be an object',
    });
  const sample = { urls: list(text), pages: count, level: count };
  const community = object({
    urls: list(text),
    name: text.optional(),
    verdict: verdict.optional(),
    theme: object(sample).optional(),
    members: list(object({ url: text, verdict })),
  });
  return object({
    communities: list(community).default(() => []),
    themes: list(object({ name: text, ...sample })).default(() => []),
    categories: list(object({ url: text, category: text })).default(() => []),
    directory: list(object({ node: text, url: text, verdict })).default(() => []),
  });
}

let schema: z.ZodType<Curation> | undefined;

/** The curation, or the first fault with its place, as in `communities[2].verdict must be "in" or "out"`. */
export function checkCuration(value: unknown): Curation | string {
  schema ??= makeSchema();
  const { data, error } = schema.safeParse(value);
  if (!error) return data;
  const [{ path, message }] = error.issues;
  return `${path.length > 0 ? zod().z.core.toDotPath(path) : 'the top level'} ${message}`;
}
