// Reads a pipeline file, with any --set overrides, into a job.
import { readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { parse } from 'yaml';
import { WebtrawlError } from '../core/errors.js';
import { flagName, resolveSettings, type SettingTable } from '../core/settings.js';
import { checkShape } from '../formats/text/shape.js';
import { decodeTyped } from '../formats/text/typed.js';
import { YamlFile } from '../formats/text/yaml-file.js';
import { complaintOf } from './complaint.js';
import type { Job, Output, Trawl } from './job.js';
import { OUTPUT_KINDS } from './output-kinds.js';
import { pipelineSchema, SECTIONS } from './schema.js';

type Mapping = Record<string, unknown>;

export function readPipeline(file: string, overrides: string[] = []): Job {
  const yaml = new YamlFile(file, decodeTyped(file, readFileSync(file)));
  const { content } = yaml;
  checkShape(pipelineSchema, content, (mismatch) => yaml.wrong(complaintOf(mismatch), mismatch.path));
  for (const override of overrides) {
    applyOverride(content as Mapping, override);
    checkShape(
      pipelineSchema,
      content,
      (mismatch) => new WebtrawlError('usage', `--set ${override}: ${complaintOf(mismatch)}`),
    );
  }
  return { ...jobOf(content as Mapping, dirname(file), (message) => yaml.wrong(message)), file };
}

/** `trawl.fans=4` sets that in every trawl, and `trawl.1.fans=4` in the second. Paths are relative to the working folder. */
function applyOverride(content: Mapping, override: string): void {
  const match = /^([a-zA-Z-]+)(?:\.(\d+))?(?:\.([a-zA-Z-]+))?=(.*)$/s.exec(override);
  if (!match) throw new WebtrawlError('usage', `--set ${override}: write it as KEY=VALUE, as in trawl.fans=4`);
  const [, section, index, key, typed] = match;
  const table = Object.hasOwn(SECTIONS, section) ? SECTIONS[section] : {};
  const kind = key
    ? Object.entries(table).find(([name]) => flagName(name) === key)?.[1].kind
    : { inputs: 'paths', out: 'path' }[section];
  const isLiteral =
    kind === 'text' ||
    kind === 'path' ||
    kind === 'choice' ||
    ((kind === 'list' || kind === 'paths') && !typed.startsWith('['));
  let value: unknown = isLiteral ? typed : parseValue(typed);
  if (kind === 'path' && typed !== '') value = resolve(typed);
  if (kind === 'paths') value = [value].flat().map((path) => (path === '-' ? path : resolve(String(path))));
  if (!key) {
    content[section] = value;
    return;
  }
  if (!Object.hasOwn(content, section) || typeof content[section] !== 'object' || content[section] === null)
    content[section] = {};
  const entries = [content[section]].flat() as Mapping[];
  const chosen = index === undefined ? entries : entries.slice(Number(index), Number(index) + 1);
  if (chosen.length === 0)
    throw new WebtrawlError(
      'usage',
      `--set ${override}: ${section} has no entry ${index ?? 0}; they are counted from 0`,
    );
  for (const entry of chosen) entry[key] = value;
}

function parseValue(typed: string): unknown {
  try {
    return parse(typed, { logLevel: 'error' });
  } catch {
    return typed;
  }
}

function jobOf(content: Mapping, base: string, wrong: (message: string) => Error): Job {
  const entries = (section: string) =>
    ([content[section] || []].flat() as Mapping[]).map((entry) => optionsOf(SECTIONS[section], entry, base));
  const trawls = content.trawl === false ? [] : content.trawl ? entries('trawl') : [{}];
  const named = trawls.map(({ name, ...options }): Trawl => {
    const { fans, centers } = resolveSettings(SECTIONS.trawl, options);
    return { name: (name as string | undefined) ?? `${fans}x${centers}`, options };
  });
  const names = named.map(({ name }) => name);
  for (const [k, name] of names.entries()) {
    if (!/^[\p{L}\p{N}][\p{L}\p{N}._-]*$/u.test(name))
      throw wrong(`the trawl name "${name}" must suit a folder: letters, digits, dots and dashes`);
    if (names.indexOf(name) < k) throw wrong(`two trawls are called ${name}. Give each a name of its own`);
  }
  const outputs = Object.entries(OUTPUT_KINDS).flatMap(([kind, { section, subject = '' }]) =>
    entries(section).map(({ out, trawl, [subject]: about = '', ...options }) => {
      if (trawl !== undefined && !names.includes(trawl as string))
        throw wrong(`${section} names the trawl ${trawl}, but there are only: ${names.join(', ')}`);
      return { kind, subject: about, out, trawl, options } as Output;
    }),
  );
  return {
    inputs: ([content.inputs ?? []].flat() as string[]).map((input) => (input === '-' ? input : resolve(base, input))),
    out: content.out === undefined ? undefined : resolve(base, content.out as string),
    load: entries('load')[0] ?? {},
    trawls: named,
    expand: content.expand === false ? false : (entries('expand')[0] ?? {}),
    classify: entries('classify')[0] ?? {},
    index: content.index !== false,
    outputs,
  };
}

/** The settings that an entry gives, under their names in the library, with lists as lists and paths made absolute. */
function optionsOf(table: SettingTable, entry: Mapping, base: string): Mapping {
  const given = Object.entries(table).flatMap(([key, { kind }]) => {
    const value = entry[flagName(key)];
    if (value === undefined) return [];
    return [
      [key, kind === 'list' || kind === 'paths' ? [value].flat() : kind === 'text' ? String(value) : value] as const,
    ];
  });
  const resolved = resolveSettings(table, Object.fromEntries(given), base);
  return Object.fromEntries(given.map(([key]) => [key, resolved[key]]));
}
