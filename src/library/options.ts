// The library takes one object for each call: a command's flags in camel case, with the controls among them.
import { WebtrawlError } from '../core/errors.js';
import type { Options, SettingTable } from '../core/settings.js';
import {
  type Control,
  controlSettings,
  type StageControl,
  stageControlSettings,
  startBudget,
} from '../runtime/control.js';

const CALLBACKS = ['signal', 'onProgress', 'onWarning'];

/** A misspelt option would otherwise be silently without effect. */
function split<T extends SettingTable, C>(table: T, controls: string[], given: object): [Options<T>, C] {
  const entries = Object.entries(given);
  const unknown = entries.find(([key]) => !Object.hasOwn(table, key) && !controls.includes(key));
  if (unknown) {
    throw new WebtrawlError(
      'usage',
      `${unknown[0]} is not an option here. Choose from: ${[...Object.keys(table), ...controls].join(', ')}`,
    );
  }
  const only = (keep: (key: string) => boolean) => Object.fromEntries(entries.filter(([key]) => keep(key)));
  startBudget(given);
  return [only((key) => Object.hasOwn(table, key)) as Options<T>, only((key) => controls.includes(key)) as C];
}

export type QueryOptions<T extends SettingTable> = Options<T> & Control;
export type StageOptions<T extends SettingTable> = Options<T> & StageControl;

export const queryOptions = <T extends SettingTable>(table: T, given: QueryOptions<T>) =>
  split<T, Control>(table, [...Object.keys(controlSettings), ...CALLBACKS], given);

export const stageOptions = <T extends SettingTable>(table: T, given: StageOptions<T>) =>
  split<T, StageControl>(table, [...Object.keys(stageControlSettings), ...CALLBACKS], given);
