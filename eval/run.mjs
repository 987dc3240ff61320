// Checks results on data with known answers: `npm run eval`, or `npm run eval -- NAME...` for some of checks/.
// Each check has a process and a scratch folder of its own, and two run at a time.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { hasData } from './support.mjs';

/** `npm pack` rebuilds dist/, which every other check is running. */
const RUN_ALONE = ['package'];

const all = readdirSync(new URL('checks', import.meta.url)).map((file) => file.replace(/\.mjs$/, ''));
const chosen = process.argv.length > 2 ? process.argv.slice(2) : all;
const unknown = chosen.find((name) => !all.includes(name));
if (unknown) {
  console.error(`There is no check ${unknown}. Choose from: ${all.join(', ')}`);
  process.exit(2);
}
const total = { passed: 0, failed: 0, skipped: 0 };

async function runCheck(name) {
  const started = performance.now();
  const child = fork(new URL('run-check.mjs', import.meta.url), [name], { stdio: ['ignore', 'pipe', 'pipe', 'ipc'] });
  let [output, counts] = ['', undefined];
  for (const stream of [child.stdout, child.stderr]) stream.setEncoding('utf8').on('data', (text) => (output += text));
  child.on('message', (message) => (counts = message));
  const [code, signal] = await once(child, 'close');
  for (const kind in counts) total[kind] += counts[kind];
  if (code !== 0 || !counts) {
    total.failed++;
    output += `  FAIL the check's process ended early (${signal ?? `exit code ${code}`})\n`;
  }
  console.log(`${name}\n${output}  (${Math.round((performance.now() - started) / 1000)} s)`);
}

async function runAll(names, atOnce) {
  const runNext = async () => {
    while (names.length > 0) await runCheck(names.shift());
  };
  await Promise.all(Array.from({ length: atOnce }, runNext));
}

const [alone, together] = [true, false].map((is) => chosen.filter((name) => RUN_ALONE.includes(name) === is));
await runAll(together, Math.min(2, availableParallelism()));
await runAll(alone, 1);
console.log(`${total.passed} passed, ${total.failed} failed, ${total.skipped} skipped`);
process.exitCode = total.failed > 0 || (hasData && total.passed === 0) ? 1 : 0;
