// A table of settings is the one source of a command's flags, a pipeline file's keys and the library's options.
import { resolve } from 'node:path';
import { WebtrawlError } from './errors.js';

export interface Setting<T = unknown> {
  readonly kind: 'flag' | 'integer' | 'number' | 'size' | 'choice' | 'text' | 'path' | 'list' | 'paths';
  readonly help: string;
  readonly default: T;
  readonly min?: number;
  readonly max?: number;
  readonly choices?: readonly string[];
  /** What `--help` calls the value. */
  readonly value?: string;
}

export type SettingTable = Record<string, Setting>;
/** Every setting of a table, with its value. */
export type Settings<T extends SettingTable> = { [K in keyof T]: T[K]['default'] };
/** What a caller gives: any of the settings. */
export type Options<T extends SettingTable> = Partial<Settings<T>>;

type Range = { min?: number; max?: number };
type Maybe<D, T> = D extends undefined ? T | undefined : T;

/** A flag that is on by default is turned off by `--no-NAME`; `help` says what the flag on the command line does. */
export const flag = (help: string, byDefault = false): Setting<boolean> => ({ kind: 'flag', help, default: byDefault });

export const integer = <D extends number | undefined>(help: string, byDefault: D, range: Range = {}) =>
  ({ kind: 'integer', help, default: byDefault, min: 0, value: 'N', ...range }) as Setting<Maybe<D, number>>;

export const number = <D extends number | undefined>(help: string, byDefault: D, range: Range = {}) =>
  ({ kind: 'number', help, default: byDefault, min: 0, value: 'X', ...range }) as Setting<Maybe<D, number>>;

/** A number of bytes, or text such as `600M` or `1.5G`. */
export const size = (help: string): Setting<number | string | undefined> => ({
  kind: 'size',
  help,
  default: undefined,
  value: 'SIZE',
});

/** The bytes that a `size` stands for, or NaN. K, M, G and T are powers of 1024, as for `sort -S` and Docker. */
export function parseSize(value: unknown): number {
  if (typeof value === 'number') return value;
  const match = typeof value === 'string' && /^(\d+(?:\.\d+)?) ?(?:([kmgt])i?)?b?$/i.exec(value);
  return match ? Math.floor(Number(match[1]) * 1024 ** ' kmgt'.indexOf(match[2]?.toLowerCase() ?? ' ')) : Number.NaN;
}

export const choice = <const C extends string, D extends C | undefined>(
  help: string,
  choices: readonly C[],
  byDefault: D,
) => ({ kind: 'choice', help, default: byDefault, choices, value: choices.join('|') }) as Setting<Maybe<D, C>>;

export const text = (help: string, value = 'TEXT'): Setting<string | undefined> => ({
  kind: 'text',
  help,
  default: undefined,
  value,
});

/** A path is made absolute; in a pipeline file it is relative to that file. */
export const path = (help: string, value = 'FILE'): Setting<string | undefined> => ({
  kind: 'path',
  help,
  default: undefined,
  value,
});

/** A flag that can be repeated. */
export const list = (help: string, value = 'TEXT'): Setting<string[]> => ({ kind: 'list', help, default: [], value });

export const paths = (help: string, value = 'FILE'): Setting<string[]> => ({ kind: 'paths', help, default: [], value });

export const flagName = (key: string): string => key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);

/** What a setting must be, if the value is not that. */
export function unmet(setting: Setting, value: unknown): string | undefined {
  const { kind, min = Number.NEGATIVE_INFINITY, max = Number.POSITIVE_INFINITY, choices = [] } = setting;
  switch (kind) {
    case 'flag':
      return typeof value === 'boolean' ? undefined : 'true or false';
    case 'integer':
    case 'number': {
      const isNumber = kind === 'integer' ? Number.isSafeInteger(value) : Number.isFinite(value);
      if (isNumber && (value as number) >= min && (value as number) <= max) return undefined;
      const range = Number.isFinite(max) ? `from ${min} to ${max}` : `of ${min} or more`;
      return `${kind === 'integer' ? 'a whole number' : 'a number'} ${range}`;
    }
    case 'size':
      return Number.isFinite(parseSize(value)) && parseSize(value) >= 1 ? undefined : 'a size, such as 600M or 4G';
    case 'choice':
      return choices.includes(value as string) ? undefined : `one of ${choices.join(', ')}`;
    case 'text':
    case 'path':
      return typeof value === 'string' && value !== '' ? undefined : 'text';
    case 'list':
    case 'paths':
      return Array.isArray(value) && value.every((item) => typeof item === 'string') ? undefined : 'a list of texts';
  }
}

/** Checks the given values and fills in the defaults. Keys that are not in the table are left out. */
export function resolveSettings<T extends SettingTable>(table: T, given: object = {}, base = '.'): Settings<T> {
  const absolute = (file: string) => (file === '-' ? file : resolve(base, file));
  const entries = Object.entries(table).map(([key, setting]) => {
    const value = (given as Record<string, unknown>)[key];
    if (value === undefined) return [key, setting.default];
    const expected = unmet(setting, value);
    if (expected)
      throw new WebtrawlError('usage', `--${flagName(key)} must be ${expected}, not ${JSON.stringify(value)}`);
    if (setting.kind === 'path') return [key, absolute(value as string)];
    return [key, setting.kind === 'paths' ? (value as string[]).map(absolute) : value];
  });
  return Object.fromEntries(entries);
}
