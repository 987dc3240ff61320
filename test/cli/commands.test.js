import { expect, test } from 'vitest';
import { commands } from '../../src/cli/commands.js';
import { flagsOf, optionFor } from '../../src/cli/program.js';
import { stageControlSettings } from '../../src/runtime/control.js';

const HEAD = `# Commands

\`webtrawl help COMMAND\` prints the same. Results go to stdout, and progress and warnings to stderr. \`--json\` makes any
command print one JSON value. Exit codes: 0 done, 1 failed, 2 wrong usage.
`;

const cell = (text) => text.replaceAll('|', '\\|').replaceAll('*', '\\*');

const rowOf = ([key, setting]) => {
  const { flags, description } = optionFor(key, setting);
  return `| \`${cell(flags)}\` | ${cell(description)} |`;
};
const table = (rows) => (rows.length > 0 ? ['| Argument | Meaning |', '| --- | --- |', ...rows, ''] : []);

/** Flags that a command shares with those listed before it, or with a stage's own command, are named once. */
function section(command) {
  const stages = command.name === 'run' ? ['load', 'trawl', 'expand', 'classify'] : [];
  const elsewhere = new Set(
    stages.flatMap((stage) => Object.values(commands.find(({ name }) => name === stage).settings)),
  );
  const own = Object.entries(command.settings).filter(([key, setting]) => key === 'out' || !elsewhere.has(setting));
  const shared = Object.entries(flagsOf(command)).filter(([key]) => key !== 'json' && !(key in command.settings));
  const also = [
    ...shared.map(([key, setting]) => `\`${optionFor(key, setting).long}\``),
    ...stages.map((stage) => `the flags of [${stage}](#${stage})`),
  ];
  return [
    `## ${command.name}\n`,
    `${command.summary[0].toUpperCase()}${command.summary.slice(1)}.\n`,
    ...command.examples.map((example) => `    webtrawl ${example}`),
    '',
    ...table([...command.arguments.map(([name, help]) => `| \`${cell(name)}\` | ${cell(help)} |`), ...own.map(rowOf)]),
    ...(also.length > 0 ? [`Also: ${also.join(', ')}.\n`] : []),
  ];
}

test('the manual of commands is current (update it with: npx vitest run -u)', async () => {
  const lines = [HEAD, ...table(Object.entries(stageControlSettings).map(rowOf)), ...commands.flatMap(section)];
  await expect(lines.join('\n')).toMatchFileSnapshot('../../docs/commands.md');
});
