// What an endpoint of the JSON API is, and how a request's parameters become its arguments.
import { WebtrawlError } from '../core/errors.js';
import { type Options, type Setting, type Settings, type SettingTable, unmet } from '../core/settings.js';
import type { IndexControl } from '../features/text-index/on-demand.js';
import type { StoredRun } from '../store/run.js';

/**
 * Each lane has threads of its own, so that no kind of work waits for another.
 * `quick`: a few reads, and every change; its one thread keeps changes in order. `list` and `map`: one thread each,
 * which keeps what it has sorted or drawn. `long`: whatever may take seconds.
 */
export type Lane = 'quick' | 'list' | 'map' | 'long';

export interface AnswerControl extends IndexControl {
  /** A folder for files that are to be downloaded. */
  scratch: string;
  /** The pattern of --replay. */
  replay?: string;
}

type Needed<T extends SettingTable> = { [K in keyof T]: NonNullable<Settings<T>[K]> };

export interface Endpoint<Given = never, Answer = unknown> {
  readonly lane: Lane;
  readonly needs: SettingTable;
  readonly takes: SettingTable;
  answer(run: StoredRun, given: Given, control: AnswerControl): Answer | Promise<Answer>;
}

/** `needs` has the parameters that a request must give, and `takes` those that it may. */
export const endpoint = <Needs extends SettingTable, Takes extends SettingTable, Answer>(
  lane: Lane,
  needs: Needs,
  takes: Takes,
  answer: Endpoint<Needed<Needs> & Options<Takes>, Answer>['answer'],
): Endpoint<Needed<Needs> & Options<Takes>, Answer> => ({ lane, needs, takes, answer });

function fromText({ kind }: Setting, texts: string[]): unknown {
  if (kind === 'list') return texts;
  const typed = texts[texts.length - 1];
  if (kind === 'flag') return typed === 'true' || (typed === 'false' ? false : typed);
  return (kind === 'integer' || kind === 'number') && typed.trim() !== '' && !Number.isNaN(Number(typed))
    ? Number(typed)
    : typed;
}

function settingOf({ needs, takes }: Endpoint, key: string): Setting {
  const table = { ...takes, ...needs };
  if (Object.hasOwn(table, key)) return table[key];
  const known = Object.keys(table).join(', ') || 'none';
  throw new WebtrawlError('usage', `there is no parameter ${JSON.stringify(key)} here. There are: ${known}`);
}

/** A query string's parameters, each as the kind of value that its setting has. An empty one counts as not given. */
export function typedQuery(target: Endpoint, query: Record<string, string[]>): object {
  const given = Object.entries(query).filter(([, texts]) => texts.join('') !== '');
  return Object.fromEntries(given.map(([key, texts]) => [key, fromText(settingOf(target, key), texts)]));
}

/** A text that is not needed may be empty: that is how a change clears it. */
export function checkArguments(target: Endpoint, given: object): void {
  for (const [key, { help }] of Object.entries(target.needs)) {
    if (!Object.hasOwn(given, key)) throw new WebtrawlError('usage', `${key} is missing. Give ${help}`);
  }
  for (const [key, value] of Object.entries(given)) {
    const setting = settingOf(target, key);
    const isCleared = value === '' && setting.kind === 'text' && !(key in target.needs);
    const expected = isCleared ? undefined : unmet(setting, value);
    if (expected) throw new WebtrawlError('usage', `${key} must be ${expected}, not ${JSON.stringify(value)}`);
  }
}
