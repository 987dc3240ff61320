// Says in one sentence what is wrong with a key of a pipeline file.
import { flagName } from '../core/settings.js';
import { describeMismatch, type Mismatch, suggestKey } from '../formats/text/shape.js';
import { pipelineSchema, SECTIONS } from './schema.js';

export function complaintOf(mismatch: Mismatch): string {
  const { path, isUnknownKey } = mismatch;
  if (!isUnknownKey) return describeMismatch(mismatch);
  const section = path.length > 1 ? String(path[0]) : undefined;
  return `${path.join('.')} is not a setting. ${suggestion(String(path.at(-1)), section)}`;
}

const keysOf = (section: string | undefined) =>
  section ? Object.keys(SECTIONS[section]).map(flagName) : Object.keys(pipelineSchema.shape);

function suggestion(key: string, section: string | undefined): string {
  const home = Object.keys(SECTIONS).find((other) => keysOf(other).includes(key));
  if (home) return `It belongs under ${home}`;
  const known = keysOf(section);
  return known.length > 0 ? suggestKey(key, known) : 'That stage has none';
}
