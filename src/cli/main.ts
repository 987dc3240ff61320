// The webtrawl command. Exit codes: 0 done, 1 failed, 2 wrong usage.
// Ctrl-C has no handler on purpose: a run is safe against being killed at any moment, and that is the promptest stop.
import { CommanderError } from 'commander';
import { explain, messageOf, systemCode, WebtrawlError } from '../core/errors.js';
import { allowEngineTuning } from '../runtime/engine.js';
import { commands } from './commands.js';
import { oneLine, withoutPasswords } from './format.js';
import { programOf } from './program.js';
import { needsSupervisor, supervise } from './under-limits.js';

function report(thrown: unknown): number {
  if (thrown instanceof CommanderError) return thrown.exitCode === 0 ? 0 : 2;
  // The reader closed the pipe early, as `head` does.
  if (systemCode(thrown) === 'EPIPE') return 0;
  const error = explain(thrown);
  if (process.env.WEBTRAWL_DEBUG) console.error(thrown);
  const advice =
    error instanceof WebtrawlError ? '' : '. This is a fault in webtrawl; set WEBTRAWL_DEBUG=1 to see where';
  process.stderr.write(`error: ${withoutPasswords(oneLine(messageOf(error)))}${advice}\n`);
  return error instanceof WebtrawlError && error.code === 'usage' ? 2 : 1;
}

export async function main(): Promise<void> {
  process.stdout.on('error', (error) => process.exit(report(error)));
  allowEngineTuning();
  try {
    await (needsSupervisor() ? supervise() : programOf(commands).parseAsync());
  } catch (error) {
    process.exitCode = report(error);
  }
}
