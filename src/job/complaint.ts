// Turns what zod says of a pipeline file into one sentence about one key.
import type { z } from 'zod';
import { flagName } from '../core/settings.js';
import { type KeyPath, suggestKey } from '../formats/text/yaml-file.js';
import { pipelineSchema, SECTIONS } from './schema.js';

export function complaintOf(issue: z.core.$ZodIssue, above: KeyPath = []): { path: KeyPath; message: string } {
  const path = [...above, ...issue.path];
  if (issue.code === 'invalid_union') {
    // The branch that was meant is the one whose complaint is about something inside it.
    const inner = issue.errors
      .flat()
      .map((each) => complaintOf(each, path))
      .find((each) => each.path.length > path.length);
    if (inner) return inner;
  }
  if (issue.code !== 'unrecognized_keys') return { path, message: `${path.join('.') || 'the file'} ${issue.message}` };
  const [key] = issue.keys;
  return {
    path: [...path, key],
    message: `${[...path, key].join('.')} is not a setting. ${suggestion(key, path[0] as string | undefined)}`,
  };
}

const keysOf = (section: string | undefined) =>
  section ? Object.keys(SECTIONS[section]).map(flagName) : Object.keys(pipelineSchema.shape);

function suggestion(key: string, section: string | undefined): string {
  const home = Object.keys(SECTIONS).find((other) => keysOf(other).includes(key));
  if (home) return `It belongs under ${home}`;
  const known = keysOf(section);
  return known.length > 0 ? suggestKey(key, known) : 'That stage has none';
}
