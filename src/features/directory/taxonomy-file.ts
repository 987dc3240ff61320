// A taxonomy file: YAML, with the keys of `Taxonomy` and `TaxonomyNode` written as in `example-hubs`.
import { mkdirSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { stringify } from 'yaml';
import type { z } from 'zod';
import { WebtrawlError } from '../../core/errors.js';
import { flagName } from '../../core/settings.js';
import { checkShape, zod } from '../../formats/text/shape.js';
import { decodeTyped } from '../../formats/text/typed.js';
import { YamlFile } from '../../formats/text/yaml-file.js';
import { readIfPresent, writeAtomically } from '../../formats/write/atomic-files.js';
import { parseQuery } from '../../text/query.js';
import { pathKey, type Taxonomy, type TaxonomyNode } from './taxonomy.js';

/** Deeper than any directory; a YAML alias can make a tree that has no end. */
const MAX_DEPTH = 32;

/** A pattern, several sites in one text, or a path alone would silently stop nothing. */
const NO_SITE = /\*|\.\p{L}+\/?[,; ]+\S+\.\p{L}|^(?:\w+:\/\/)?(?:[/:?#.]|$(?<=\/))/u;

const isMapping = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

const listOf = (value: unknown): unknown[] => [value ?? []].flat().filter((item) => item !== '' && item !== null);

/** Keys become camel case, and empty values are left out. */
const compact = (mapping: Record<string, { length: number } | undefined>): object =>
  Object.fromEntries(
    Object.entries(mapping)
      .filter(([, value]) => value?.length)
      .map(([key, value]) => [key.replace(/-(.)/g, (_, letter) => letter.toUpperCase()), value]),
  );

function taxonomySchema(): z.ZodType<Partial<Taxonomy>> {
  const z = zod();
  const text = z
    .string({ error: 'must be text. If it starts with a bracket or holds ": ", put it in single quotes' })
    .nullish()
    .transform((value) => (value ?? '').normalize('NFC').replace(/\s+/g, ' ').trim());
  const texts = (item: z.ZodType<string>) =>
    z
      .preprocess(listOf, z.array(item))
      .transform((items) => items.filter(Boolean))
      .optional();
  /** A rule whose complaint is a whole sentence. */
  const rule =
    <T>(complaint: (value: T) => [message: string, ...path: PropertyKey[]] | false) =>
    (value: T, context: z.RefinementCtx) => {
      const [message, ...path] = complaint(value) || [];
      if (message) context.addIssue({ code: 'custom', message, path });
    };
  const sites = texts(
    text.superRefine(
      rule((site) => NO_SITE.test(site) && [`${site} is not one site. List them as in [example.com, example.org/ads]`]),
    ),
  );
  const isNamed = (value: unknown) =>
    isMapping(value) && Object.keys(value).some((key) => key.toLowerCase() === 'name');
  const topic = (depth: number) =>
    z
      .preprocess((value) => (typeof value === 'string' ? { name: value } : value), z.unknown())
      .superRefine(rule((value) => !isNamed(value) && ['a topic needs a name. Start it as in "- name: Cheese"']))
      .pipe(
        z.strictObject({
          name: text,
          description: text,
          query: text,
          'example-hubs': texts(text),
          'example-authorities': texts(text),
          'stop-sites': sites,
          pages: texts(text),
          category: text,
          theme: texts(text),
          pinned: texts(text),
          rejected: texts(text),
          topics: z.lazy(() => topics(depth + 1)).optional(),
        }),
      )
      .transform((node) => compact(node) as TaxonomyNode)
      .superRefine(rule(topicComplaint));
  const topics = (depth: number): z.ZodType<TaxonomyNode[]> =>
    depth > MAX_DEPTH
      ? z.never({ error: `lie more than ${MAX_DEPTH} deep. Flatten them` })
      : z.preprocess(listOf, z.array(topic(depth))).superRefine(rule(repeatedName));
  return z
    .strictObject({ title: text, description: text, 'stop-sites': sites, topics: topics(1).optional() })
    .transform(compact);
}

function topicComplaint({ name, query }: TaxonomyNode): [string, ...PropertyKey[]] | false {
  if (!name) return ['a topic needs a name, and this one is empty'];
  if (name.normalize('NFKC').includes('/'))
    return [`the name ${name} holds a /, which parts a path. Nest with topics, or reword it`];
  const isEmpty = query !== undefined && !parseQuery(query).some(({ need }) => need !== 'not');
  return isEmpty && [`the query of ${name} has no word to look for. Add one`, 'query'];
}

function repeatedName(nodes: TaxonomyNode[]): [string, number] | false {
  const names = new Set<string>();
  const k = nodes.findIndex(({ name = '' }) => names.size === names.add(pathKey(name)).size);
  return k >= 0 && [`two topics in one place are called ${nodes[k].name}. Rename one`, k];
}

/** `name` is what complaints call the text. A bare list is taken as the topics. */
export function parseTaxonomy(name: string, text: string): Taxonomy {
  const yaml = new YamlFile(name, text, 'failsafe');
  const isBare = Array.isArray(yaml.content);
  const content = isBare ? { topics: yaml.content } : yaml.content;
  if (!isMapping(content)) throw yaml.wrong('this is no taxonomy. It needs "topics:", and a list of them below');
  const { topics = [], ...rest } = checkShape(taxonomySchema(), content, ({ path, problem, isSentence }) => {
    const key = path.findLast((step) => typeof step === 'string');
    return yaml.wrong(isSentence ? problem : `${key} ${problem}`, isBare ? path.slice(1) : path);
  });
  return { ...rest, topics };
}

export const readTaxonomy = (file: string): Taxonomy => parseTaxonomy(file, decodeTyped(file, readFileSync(file)));

export function formatTaxonomy(taxonomy: Taxonomy): string {
  const renamed = (_key: unknown, value: unknown) =>
    isMapping(value) ? Object.fromEntries(Object.entries(value).map(([key, each]) => [flagName(key), each])) : value;
  return stringify(taxonomy, renamed, { lineWidth: 0, aliasDuplicateObjects: false });
}

const PREAMBLE = `# A taxonomy for: webtrawl directory RUN --taxonomy THIS_FILE --out DIR
# Rename, move, delete and add topics freely. The pages under "theme" say which of the run's themes fills a topic.
# A new topic needs only a name, or a name and a query.
`;

/** A file with anything else in it may hold somebody's edits, and is never replaced. */
export function writeTaxonomy(file: string, taxonomy: Taxonomy): void {
  const text = PREAMBLE + formatTaxonomy(taxonomy);
  const before = readIfPresent(file)?.toString();
  if (before && before !== text)
    throw new WebtrawlError('usage', `${file} exists, and would be overwritten. Move it away, or name another file`);
  mkdirSync(dirname(file), { recursive: true });
  writeAtomically(file, text);
}
