// The shape of a pipeline file, made from the stages' settings tables. pipelines/schema.json is written from it.
import { z } from 'zod';
import { flagName, type Setting, type SettingTable, text, unmet } from '../core/settings.js';
import { classifySettings } from '../features/classify/settings.js';
import { expandSettings } from '../features/community/settings.js';
import { loadFlags } from '../features/load/settings.js';
import { pruneAndTrawlSettings } from '../features/trawl/settings.js';
import { OUTPUT_KINDS } from './output-kinds.js';

const trawlEntry = {
  name: text('names a further trawl, and its folder in RUN/trawls (default: as in 3x3)'),
  ...pruneAndTrawlSettings,
};

/** The settings that each top-level key holds, in one mapping or in a list of them. */
export const SECTIONS: Record<string, SettingTable> = {
  load: loadFlags,
  trawl: trawlEntry,
  expand: expandSettings,
  classify: classifySettings,
  ...Object.fromEntries(Object.values(OUTPUT_KINDS).map(({ section, settings }) => [section, settings])),
};

function valueSchema(setting: Setting): z.ZodType {
  const { kind, min = 0, max = Number.MAX_SAFE_INTEGER, choices = [] } = setting;
  const error = ({ input }: { input?: unknown }) =>
    input === undefined ? 'is missing' : `must be ${unmet(setting, null)}`;
  const line = z.string({ error }).min(1, { error });
  switch (kind) {
    case 'flag':
      return z.boolean({ error });
    case 'integer':
      return z.int({ error }).min(min, { error }).max(max, { error });
    case 'number':
      return z.number({ error }).min(min, { error }).max(max, { error });
    case 'choice':
      return z.enum(choices, { error });
    // YAML reads `from: 2009` as a number.
    case 'size':
    case 'text':
      return z.union([line, z.number()], { error });
    case 'path':
      return line;
    case 'list':
    case 'paths':
      return z.union([line, z.array(line)], { error });
  }
}

function sectionSchema(table: SettingTable, required: string[] = []) {
  const fields = Object.entries(table).map(([key, setting]) => {
    const help = setting.kind === 'flag' && setting.default ? `false: ${setting.help}` : setting.help;
    const value = valueSchema(setting).meta({ description: help, default: setting.default });
    return [flagName(key), required.includes(key) ? value : value.optional()];
  });
  return z.strictObject(Object.fromEntries(fields), { error: 'must be a mapping of settings' });
}

const oneOrMany = (one: z.ZodType) =>
  z.union([one, z.array(one)], { error: 'must be a mapping of settings, or a list of them' });
const optionalStage = (table: SettingTable) =>
  z.union([sectionSchema(table), z.literal(false)], { error: 'must be settings, or false' }).nullable();
const path = z.string({ error: 'must be a path' }).min(1, { error: 'must be a path' });

export const pipelineSchema = z
  .strictObject(
    {
      inputs: z
        .union([path, z.array(path)], { error: 'must be a path or a list of paths' })
        .describe('files, folders or globs'),
      out: path.describe('the run folder'),
      load: sectionSchema(SECTIONS.load).nullable(),
      trawl: z
        .union([oneOrMany(sectionSchema(SECTIONS.trawl)), z.literal(false)], {
          error: 'must be settings, a list of them, or false',
        })
        .nullable(),
      expand: optionalStage(SECTIONS.expand),
      classify: optionalStage(SECTIONS.classify),
      index: z
        .boolean({ error: 'must be true or false' })
        .describe('build the text index, if the snapshot has text (default: true)'),
      ...Object.fromEntries(
        Object.values(OUTPUT_KINDS).map(({ section, settings, subject }) => [
          section,
          oneOrMany(sectionSchema(settings, ['out', ...(subject ? [subject] : [])])).nullable(),
        ]),
      ),
    },
    { error: 'must be a mapping, with keys such as inputs and out' },
  )
  .partial()
  .meta({ title: 'webtrawl pipeline', description: 'Paths are relative to the pipeline file.' });

export const jsonSchema = (): object => z.toJSONSchema(pipelineSchema, { target: 'draft-7' });
