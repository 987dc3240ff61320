// How a command describes itself. Its module is loaded for every `--help`, so it imports settings tables and
// types only, and loads the rest inside `run`.

import type { Settings, SettingTable } from '../core/settings.js';
import type { StageControl } from '../runtime/control.js';

export interface CommandContext {
  /** Threads, progress, warnings and so on, to hand to the library. */
  readonly control: StageControl;
  readonly json: boolean;
  /** Prints the command's one result: `value` under `--json`, else the lines. Control characters are removed. */
  print<T>(value: T, lines: (value: T) => string[]): void;
  /** Takes the progress line off the terminal, before writing to stdout in some other way. */
  clearProgress(): void;
}

export interface Command<T extends SettingTable = SettingTable> {
  readonly name: string;
  readonly summary: string;
  /** In commander's notation: `<run>`, `[url]`, `<input...>`; then the help. */
  readonly arguments: [syntax: string, help: string][];
  readonly settings: T;
  /** `threads` adds --threads and --memory; `stage` also adds --force and --queue. */
  readonly work?: 'threads' | 'stage';
  /** Command lines, less the leading `webtrawl`. */
  readonly examples: string[];
  /** `given` has only the flags that were typed, checked; the library fills in the defaults. */
  run(args: string[], given: Partial<Settings<T>>, context: CommandContext): Promise<void>;
}

export const command = <T extends SettingTable>(description: Command<T>): Command => description as Command;
