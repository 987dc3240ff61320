// Temporary folders, small runs, and the built command.
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll } from 'vitest';
import { loadSnapshot } from '../../src/features/load/load.js';
import { Snapshot } from '../../src/features/load/snapshot.js';
import { withSession } from '../../src/runtime/session.js';
import { StoredRun } from '../../src/store/run.js';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const CLI = join(ROOT, 'dist/cli.js');

const scratch = mkdtempSync(join(tmpdir(), 'webtrawl-test-'));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

/** A new folder holding `files`, given as `{ name: content }`. */
export function folderWith(files = {}) {
  const folder = mkdtempSync(join(scratch, 'case-'));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

export const linkTable = (links) => `source\ttarget\n${links.map((link) => `${link.join('\t')}\n`).join('')}`;

export const jsonLines = (records) => records.map((record) => `${JSON.stringify(record)}\n`).join('');

export const parseLines = (text) =>
  text
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));

/** Loads `files` into a new run, in this process. */
export async function loadFiles(files, options = {}, control = { threads: 1 }) {
  const inputs = folderWith(files);
  const folder = join(folderWith(), 'run');
  const summary = await withSession(folder, { ...control, create: true }, (session) =>
    loadSnapshot(
      session,
      Object.keys(files).map((name) => join(inputs, name)),
      options,
    ),
  );
  const run = new StoredRun(folder);
  return { folder, run, summary, snapshot: run.view(Snapshot) };
}

/** Every link of a snapshot, as `source target`. */
export function linksOf(snapshot) {
  const pages = Array.from({ length: snapshot.pages }, (_, page) => page);
  return pages.flatMap((page) =>
    Array.from(snapshot.outRows.row(page), (target) => `${snapshot.url(page)} ${snapshot.url(target)}`),
  );
}

/** Runs the built command. */
export function webtrawl(args, options = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [CLI, ...args], {
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
    ...options,
  });
  return { status, stdout, stderr };
}

/** Runs the built command with --json, and returns what it printed. */
export function webtrawlJson(args, options) {
  const { status, stdout, stderr } = webtrawl([...args, '--json'], options);
  if (status !== 0) throw new Error(`webtrawl ${args.join(' ')} failed: ${stderr}`);
  return JSON.parse(stdout);
}
