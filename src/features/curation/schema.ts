// The shape of curation.json. People edit and copy the file, so a key that is not known is an error: it may be a
// misspelt decision.
import type { z } from 'zod';
import { zod } from '../../formats/text/shape.js';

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

function makeSchema(): z.ZodType<Curation> {
  const z = zod();
  const verdict = z.enum(['in', 'out']);
  const sample = { urls: z.array(z.string()), pages: z.int().min(0), level: z.int().min(0) };
  const community = z.strictObject({
    urls: z.array(z.string()),
    name: z.string().optional(),
    verdict: verdict.optional(),
    theme: z.strictObject(sample).optional(),
    members: z.array(z.strictObject({ url: z.string(), verdict })),
  });
  return z.strictObject({
    communities: z.array(community).default(() => []),
    themes: z.array(z.strictObject({ name: z.string(), ...sample })).default(() => []),
    categories: z.array(z.strictObject({ url: z.string(), category: z.string() })).default(() => []),
    directory: z.array(z.strictObject({ node: z.string(), url: z.string(), verdict })).default(() => []),
  });
}

let schema: z.ZodType<Curation> | undefined;

export function curationSchema(): z.ZodType<Curation> {
  schema ??= makeSchema();
  return schema;
}
