// Turns the commands' descriptions into a commander program.
import { InvalidArgumentError, Option, Command as Program } from 'commander';
import { requireMemory } from '../core/memory-budget.js';
import { flag, flagName, type Setting, type SettingTable, unmet } from '../core/settings.js';
import { forTerminal } from '../formats/write/terminal.js';
import { version } from '../package.js';
import { controlSettings, stageControlSettings, startBudget } from '../runtime/control.js';
import type { Command } from './command.js';
import { oneLine, withoutPasswords } from './format.js';
import { ProgressLine } from './progress.js';

const outputSettings = { json: flag('print the result as one JSON value') };

/** They report no progress, and need not wait for the spinner to load. */
const QUICK_COMMANDS = ['init', 'stats', 'status', 'show'];

const WORK_SETTINGS = { threads: controlSettings, stage: stageControlSettings };

export const flagsOf = ({ settings, work }: Command): SettingTable => ({
  ...settings,
  ...(work && WORK_SETTINGS[work]),
  ...outputSettings,
});

export function optionFor(key: string, setting: Setting): Option {
  const { kind, help, value } = setting;
  if (kind === 'flag') return new Option(`--${setting.default ? 'no-' : ''}${flagName(key)}`, help);
  const isList = kind === 'list' || kind === 'paths';
  const byDefault = setting.default === undefined || isList ? '' : ` (default: ${setting.default})`;
  return new Option(`--${flagName(key)} <${value}>`, help + byDefault).argParser((typed: string, before: unknown) => {
    if (isList) return [...((before as string[] | undefined) ?? []), typed];
    const parsed = (kind === 'integer' || kind === 'number') && typed.trim() !== '' ? Number(typed) : typed;
    const expected = unmet(setting, parsed);
    if (expected) throw new InvalidArgumentError(`It must be ${expected}.`);
    return parsed;
  });
}

const examplesHelp = (examples: string[]) =>
  `\nExamples:\n${examples.map((example) => `  webtrawl ${example}`).join('\n')}`;

async function execute(command: Command, typed: Program): Promise<void> {
  const given = Object.fromEntries(
    Object.entries(typed.opts()).filter(([key]) => typed.getOptionValueSource(key) === 'cli'),
  );
  const { json = false, threads, memory, force, queue, queueWait } = given;
  startBudget({ threads, memory });
  const progress = new ProgressLine();
  if (!QUICK_COMMANDS.includes(command.name)) await progress.open();
  try {
    if (command.arguments[0]?.[0] === '<run>' && command.work !== 'stage') {
      const [{ StoredRun }, { staleness }] = await Promise.all([
        import('../store/run.js'),
        import('../features/inspect/status.js'),
      ]);
      const run = new StoredRun(typed.args[0]);
      if (memory !== undefined) requireMemory(run.pages);
      for (const reason of staleness(run)) progress.warn(reason);
    }
    await command.run(
      typed.args,
      Object.fromEntries(Object.entries(given).filter(([key]) => key in command.settings)),
      {
        control: { threads, memory, force, queue, queueWait, onProgress: progress.show, onWarning: progress.warn },
        json,
        clearProgress: progress.clear,
        print(value, lines) {
          progress.clear();
          const text = json ? JSON.stringify(value) : lines(value).map(oneLine).join('\n');
          process.stdout.write(`${process.stdout.isTTY ? forTerminal(text) : text}\n`);
        },
      },
    );
  } finally {
    progress.clear();
  }
}

export function programOf(commands: Command[]): Program {
  const program = new Program('webtrawl')
    .description('Finds the communities in a Web snapshot, names them, and files their pages into categories.')
    .version(version())
    .exitOverride()
    .configureOutput({
      outputError: (message, write) => write(`${withoutPasswords(oneLine(message)).trim()} See --help.\n`),
    })
    .addHelpText('after', examplesHelp(['demo', 'run crawl/*.warc.gz --out run', 'show run 1', 'help trawl']));
  for (const command of commands) {
    const typed = program
      .command(command.name)
      .description(command.summary)
      .addHelpText('after', examplesHelp(command.examples));
    for (const [syntax, help] of command.arguments) typed.argument(syntax, help);
    for (const [key, setting] of Object.entries(flagsOf(command))) typed.addOption(optionFor(key, setting));
    typed.action(() => execute(command, typed));
  }
  return program;
}
