import { execFileSync } from 'node:child_process';
import { afterEach, describe, expect, test } from 'vitest';
import { commands } from '../../src/cli/commands.js';
import { describeProgress } from '../../src/cli/progress.js';
import { hasProgram, killChildren } from '../support/children.js';
import { DEMO } from '../support/demo.js';
import { CLI, folderWith, jsonLines, loadFiles, webtrawl } from '../support/runs.js';
import { everyCommandInTerminal, hasTerminal, screenOf, startInTerminal } from '../support/terminal.js';

afterEach(killChildren);

test.runIf(process.env.CI)('CI has a pseudo-terminal', () => expect(hasTerminal).toBe(true));

test.each([157, 57, 37, 9])('the progress line fits in %i columns', (width) => {
  const progress = { stage: 'expand', step: 'growing communities', done: 250_000, total: 1_000_000, unit: 'cores' };
  const line = describeProgress(progress, 100, width);
  expect(line.length).toBeLessThanOrEqual(width);
  if (width > 30) expect(line).toMatch(/^expand: .*25%.*, 5 min 0 s left$/);
  expect(line.includes('2,500 cores/s')).toBe(width === 157);
});

test('a step with no known end shows how far it is', () => {
  const progress = { stage: 'load', step: 'reading standard input', done: 0, total: 0, unit: 'bytes' };
  expect(describeProgress(progress, 1)).toBe('load: reading standard input');
  expect(describeProgress({ ...progress, done: 25_000_000 }, 1)).toMatch(/^load: reading standard input, 25(\.0)? MB$/);
});

describe.runIf(hasTerminal)('in a terminal', () => {
  test.runIf(hasProgram('redis-server'))('every command ends well, and leaves no progress line', async () => {
    const results = await everyCommandInTerminal(CLI, folderWith());
    expect(results.filter(({ output }) => output !== undefined)).toEqual([]);
    expect(results.map(({ name }) => name).sort()).toEqual(commands.map(({ name }) => name).sort());
  });

  test('progress is shown, even if the terminal has no size', async () => {
    const child = startInTerminal(['load', DEMO, '--out', 'run'], { columns: 0, cwd: folderWith() });
    expect(await child.ended).toBe(0);
    expect(child.stdout).toContain('load: starting');
    expect(screenOf(child.stdout)).toMatch(/^Loaded 303 pages/);
  });

  test.each([[[]], [['--out', '/dev/tty']]])('a title cannot steer the terminal through CSV %j', async (flags) => {
    const title = 'a\x1b]0;b\x07\x9b2J\u202ec';
    const { folder } = await loadFiles({ 'pages.jsonl': jsonLines([{ url: 'http://a.example/', title }]) });
    const args = ['export', folder, 'pages', '--format', 'csv'];
    const child = startInTerminal([...args, ...flags]);
    expect(await child.ended).toBe(0);
    expect(child.stdout).toContain('a\\u001b]0;b\\u0007\\u009b2J\\u202ec');
    expect(webtrawl(args).stdout).toContain(title);
  });

  test('Ctrl-C stops a command at once, with the cursor still shown', async () => {
    const cwd = folderWith();
    execFileSync('mkfifo', ['links'], { cwd });
    const child = startInTerminal(['load', 'links', '--out', 'run'], { cwd });
    // The terminal drops a Ctrl-C that is typed before the command has started.
    await child.said(/load: reading links/);
    child.type('\x03');
    expect(await child.ended).toBe(130);
    expect(child.stdout).not.toContain('\x1b[?25l');
  });
});
