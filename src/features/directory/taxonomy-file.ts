// A taxonomy file: YAML, with the keys of `Taxonomy` and `TaxonomyNode` written as in `example-hubs`.
import { readFileSync } from 'node:fs';
import { stringify } from 'yaml';
import { flagName } from '../../core/settings.js';
import { decodeTyped } from '../../formats/text/typed.js';
import { type KeyPath, suggestKey, YamlFile } from '../../formats/text/yaml-file.js';
import { parseQuery } from '../../text/query.js';
import { pathKey, type Taxonomy, type TaxonomyNode } from './taxonomy.js';

type Kind = 'text' | 'list' | 'topics';
type Fields = Record<string, Kind>;

const TOP = { title: 'text', description: 'text', stopSites: 'list', topics: 'topics' } satisfies Record<
  keyof Taxonomy,
  Kind
>;
const NODE = {
  name: 'text',
  description: 'text',
  query: 'text',
  exampleHubs: 'list',
  exampleAuthorities: 'list',
  stopSites: 'list',
  pages: 'list',
  category: 'text',
  pinned: 'list',
  rejected: 'list',
  topics: 'topics',
} satisfies Record<keyof TaxonomyNode, Kind>;

/** Deeper than any directory; a YAML alias can make a tree that has no end. */
const MAX_DEPTH = 32;

/** A pattern, several sites in one text, or a path alone would silently stop nothing. */
const NO_SITE = /\*|\.\p{L}+\/?[,; ]+\S+\.\p{L}|^(?:\w+:\/\/)?(?:[/:?#.]|$(?<=\/))/u;

const isMapping = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

const listOf = (value: unknown): unknown[] => [value ?? []].flat().filter((item) => item !== '' && item !== null);

function readText(yaml: YamlFile, value: unknown, path: KeyPath, key: string): string {
  if (typeof value === 'string' || value === null) return (value ?? '').normalize('NFC').replace(/\s+/g, ' ').trim();
  throw yaml.wrong(`${key} must be text. If it starts with a bracket or holds ": ", put it in single quotes`, path);
}

/** Empty values are left out. */
function readFields(yaml: YamlFile, mapping: Record<string, unknown>, fields: Fields, path: KeyPath): object {
  const keys = Object.keys(fields);
  const entries = Object.entries(mapping).map(([written, value]) => {
    const at = [...path, written];
    const key = keys.find((known) => flagName(known) === written);
    if (!key) throw yaml.wrong(`${written} is not a key here. ${suggestKey(written, keys.map(flagName))}`, at);
    if (fields[key] === 'topics') return [key, readTopics(yaml, value, at)] as const;
    if (fields[key] === 'text') return [key, readText(yaml, value, at, written)] as const;
    const items = listOf(value).map((item, k) => readText(yaml, item, [...at, k], `each of ${written}`));
    const odd = key === 'stopSites' ? items.findIndex((item) => NO_SITE.test(item)) : -1;
    if (odd >= 0)
      throw yaml.wrong(`${items[odd]} is not one site. List them as in [example.com, example.org/ads]`, [...at, odd]);
    return [key, items.filter(Boolean)] as const;
  });
  return Object.fromEntries(entries.filter(([, value]) => value.length > 0));
}

function readNode(yaml: YamlFile, value: unknown, path: KeyPath): TaxonomyNode {
  const mapping = typeof value === 'string' ? { name: value } : value;
  if (!isMapping(mapping) || !Object.keys(mapping).some((key) => key.toLowerCase() === 'name'))
    throw yaml.wrong('a topic needs a name. Start it as in "- name: Cheese"', path);
  const node = readFields(yaml, mapping, NODE, path) as TaxonomyNode;
  if (!node.name) throw yaml.wrong('a topic needs a name, and this one is empty', path);
  if (node.name.normalize('NFKC').includes('/'))
    throw yaml.wrong(`the name ${node.name} holds a /, which parts a path. Nest with topics, or reword it`, path);
  if (node.query && !parseQuery(node.query).some(({ need }) => need !== 'not'))
    throw yaml.wrong(`the query of ${node.name} has no word to look for. Add one`, [...path, 'query']);
  return node;
}

function readTopics(yaml: YamlFile, value: unknown, path: KeyPath): TaxonomyNode[] {
  if (path.length > 2 * MAX_DEPTH) throw yaml.wrong(`topics lie more than ${MAX_DEPTH} deep. Flatten them`, path);
  const names = new Set<string>();
  return listOf(value).map((item, k) => {
    const node = readNode(yaml, item, [...path, k]);
    if (names.has(pathKey(node.name)))
      throw yaml.wrong(`two topics in one place are called ${node.name}. Rename one`, [...path, k]);
    names.add(pathKey(node.name));
    return node;
  });
}

/** `name` is what complaints call the text. A bare list is taken as the topics. */
export function parseTaxonomy(name: string, text: string): Taxonomy {
  const yaml = new YamlFile(name, text, 'failsafe');
  const { content } = yaml;
  if (Array.isArray(content)) return { topics: readTopics(yaml, content, []) };
  if (!isMapping(content)) throw yaml.wrong('this is no taxonomy. It needs "topics:", and a list of them below');
  const { topics = [], ...rest } = readFields(yaml, content, TOP, []) as Partial<Taxonomy>;
  return { ...rest, topics };
}

export const readTaxonomy = (file: string): Taxonomy => parseTaxonomy(file, decodeTyped(file, readFileSync(file)));

export function formatTaxonomy(taxonomy: Taxonomy): string {
  const renamed = (_key: unknown, value: unknown) =>
    isMapping(value) ? Object.fromEntries(Object.entries(value).map(([key, each]) => [flagName(key), each])) : value;
  return stringify(taxonomy, renamed, { lineWidth: 0, aliasDuplicateObjects: false });
}
