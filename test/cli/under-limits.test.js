import { spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { CLI, folderWith } from '../support/runs.js';

const limited = (limit, line, files) =>
  spawnSync('bash', ['-c', `ulimit -c 0 ${limit}; "$0" "$1" ${line}`, process.execPath, CLI], {
    cwd: folderWith(files),
    encoding: 'utf8',
  });

describe.runIf(process.platform === 'linux')('under a ulimit', () => {
  test('the demo runs in 4 GB of address space', () => {
    const { status, stdout, stderr } = limited('-v 4000000', 'demo --json');
    expect([status, stderr, JSON.parse(stdout).pages]).toEqual([0, '', 303]);
  });

  test('pipes and exit codes pass through the supervising process', () => {
    const { stdout } = limited('-v 16000000', `load <(printf 'source,target\\na,b\\n') --out run --json`);
    expect(JSON.parse(stdout).links).toBe(1);
    expect(limited('-v 16000000', 'load').status).toBe(2);
  });

  test('an abort for lack of memory is explained', () => {
    const hog = 'if (process.env.WEBTRAWL_SUPERVISOR) for (const all = []; ; ) all.push(new Array(1e5).fill(0.5));';
    const { status, stderr } = limited('-d 200000; export NODE_OPTIONS="-r ./hog.cjs"', 'demo', { 'hog.cjs': hog });
    expect([status, stderr]).toEqual([1, expect.stringMatching(/^error: .*out of memory under ulimit -d 200000/m)]);
  });
});
