// Whole-process time and peak memory, and a table to print them in.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { CLI, scratch } from '../eval/support.mjs';

const TIME = '/usr/bin/time';

/** Peak memory needs GNU time, and is NaN without it. `before` runs first, untimed. */
function measureOnce(program, args, { before = () => {}, env = {} } = {}) {
  const report = scratch('time.txt');
  const hasTime = process.platform === 'linux' && existsSync(TIME);
  const line = [...(hasTime ? [TIME, '-f', '%M', '-o', report] : []), program, ...args.map(String)];
  before();
  const started = performance.now();
  const { status, stdout, stderr } = spawnSync(line[0], line.slice(1), {
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
    env: { ...process.env, ...env },
  });
  const seconds = (performance.now() - started) / 1000;
  if (status !== 0) throw new Error(`${program} ${args.join(' ')} failed: ${stderr}`);
  return { seconds, megabytes: hasTime ? (Number(readFileSync(report, 'utf8')) * 1024) / 1e6 : Number.NaN, stdout };
}

/** The median run of each `[program, args, options]`. They take turns, so that a machine that drifts slows all alike. */
export function measureInTurn(commands, runs = 3) {
  const rounds = Array.from({ length: runs }, () => commands.map((command) => measureOnce(...command)));
  return commands.map((_, k) => rounds.map((round) => round[k]).sort((a, b) => a.seconds - b.seconds)[runs >> 1]);
}

export const measure = (program, args, options = {}) => measureInTurn([[program, args, options]], options.runs)[0];

export const webtrawlCommand = (args, options) => [process.execPath, [CLI, ...args], options];

export const measureWebtrawl = (args, options) => measure(...webtrawlCommand(args, options));

/** Prints objects with the same keys as a Markdown table. */
export function printTable(rows) {
  const cell = (value) =>
    typeof value !== 'number'
      ? (value ?? '')
      : value.toLocaleString('en', { maximumFractionDigits: value < 100 ? 2 : 0 });
  const head = Object.keys(rows[0]);
  for (const cells of [head, head.map(() => '---'), ...rows.map((row) => head.map((key) => cell(row[key])))])
    console.log(`| ${cells.join(' | ')} |`);
  console.log();
}
