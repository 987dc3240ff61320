// Decides whether a stage's stored result is the one that running it now would give, and if not, why.

import { flagName, type Settings, type SettingTable } from '../core/settings.js';
import { buildVersion } from '../package.js';
import { digest } from '../store/digest.js';
import { type Fingerprint, fingerprint, sameContent } from '../store/fingerprint.js';
import type { StageRecord } from '../store/manifest.js';
import { recipeOf } from '../store/result-key.js';
import type { StoredRun } from '../store/run.js';
import type { Stage } from './stage.js';

export interface Freshness {
  /** The recipe: a digest of all that the stage is given. */
  readonly key: string;
  readonly needs: Record<string, string>;
  readonly inputs: Fingerprint[];
  /** Why the stage must run; nothing if its result is current. */
  readonly reason: string | undefined;
}

export async function freshness<T extends SettingTable, S>(
  run: StoredRun,
  stage: Stage<T, S>,
  settings: Settings<T>,
): Promise<Freshness> {
  const needs = Object.fromEntries(stage.needs(settings, run).map((name) => [name, run.stage(name).key]));
  const inputs = ((await stage.inputs?.(settings, run)) ?? []).map(fingerprint);
  const key = digest([stage.name, buildVersion(), settings, needs, inputs]);
  const stored = run.find(stage.name);
  let reason: string | undefined;
  if (!stored) reason = 'it has no result yet';
  else if (recipeOf(stored.key) !== key) reason = whatChanged(stored, settings, inputs);
  else if (stage.isProvisional?.(JSON.parse(stored.summaryJson))) reason = 'its result is partial';
  return { key, needs, inputs, reason };
}

function whatChanged(stored: StageRecord, settings: Record<string, unknown>, inputs: Fingerprint[]): string {
  const before = new Map(stored.inputs.map((input) => [input.path, input]));
  for (const input of inputs) {
    const old = before.get(input.path);
    if (!old) return `${input.path} is new`;
    if (!sameContent(old, input)) return `${input.path} has changed`;
    before.delete(input.path);
  }
  for (const path of before.keys()) return `${path} is no longer an input`;
  const old: Record<string, unknown> = JSON.parse(stored.settingsJson);
  const shown = (value: unknown) => JSON.stringify(value) ?? 'unset';
  const key = Object.keys(settings).find((name) => shown(old[name]) !== shown(settings[name]));
  if (key) return `${flagName(key)} changed from ${shown(old[key])} to ${shown(settings[key])}`;
  if (stored.webtrawlVersion !== buildVersion()) return `its result was made by webtrawl ${stored.webtrawlVersion}`;
  return 'it now reads other results';
}
