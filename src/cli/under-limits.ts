// Under `ulimit -v` or `ulimit -d`, the command runs in a child process. The child gets the flags that let Node live
// within the limit, and if it still runs out, which aborts it without a word, this process is there to say why.
import { once } from 'node:events';
import { fstatSync } from 'node:fs';
import { WebtrawlError } from '../core/errors.js';
import { processLimits } from '../runtime/machine.js';

/** Holds the supervising process's number. */
const SUPERVISOR = 'WEBTRAWL_SUPERVISOR';
const ORPHAN_CHECK_MILLISECONDS = 500;
const WASM_PAGE_BYTES = 2 ** 16;
/** Each WebAssembly memory reserves all that it may grow to, and every thread has several. */
const WASM_ADDRESS_SHARE = 1 / 64;
const LEAST_WASM_BYTES = 2 ** 27;
const CRASHES = ['SIGABRT', 'SIGSEGV', 'SIGTRAP', 'SIGILL', 'SIGBUS'];

export function needsSupervisor(): boolean {
  const supervisor = Number(process.env[SUPERVISOR]);
  if (!supervisor) return Object.values(processLimits()).some(Number.isFinite);
  // A supervisor that is killed outright must not leave the run locked.
  const endIfOrphaned = () => process.ppid !== supervisor && process.kill(process.pid, 'SIGKILL');
  setInterval(endIfOrphaned, ORPHAN_CHECK_MILLISECONDS).unref();
  return false;
}

/** With its trap handler, V8 reserves 10 GB of address space for each WebAssembly memory. */
function nodeFlags(addressSpace: number): string[] {
  if (!Number.isFinite(addressSpace)) return [];
  const wasmBytes = Math.min(2 ** 32, Math.max(LEAST_WASM_BYTES, WASM_ADDRESS_SHARE * addressSpace));
  return ['--disable-wasm-trap-handler', `--wasm-max-mem-pages=${Math.floor(wasmBytes / WASM_PAGE_BYTES)}`];
}

/** The standard streams, and every descriptor that an argument names, as a shell's `<(...)` does. */
function descriptors(): (number | 'ignore')[] {
  const named = process.argv.map((argument) => Number(/\/(?:dev|proc\/self)\/fd\/(\d+)$/.exec(argument)?.[1] ?? 0));
  const isOpen = (descriptor: number) => {
    try {
      return Boolean(fstatSync(descriptor));
    } catch {
      return false;
    }
  };
  return Array.from({ length: Math.max(2, ...named.filter(isOpen)) + 1 }, (_, k) =>
    k <= 2 || (named.includes(k) && isOpen(k)) ? k : 'ignore',
  );
}

/** Runs this command line in a child, and ends as that does. */
export async function supervise(): Promise<void> {
  const { spawn } = await import('node:child_process');
  const { addressSpace, data } = processLimits();
  const child = spawn(process.execPath, [...process.execArgv, ...nodeFlags(addressSpace), ...process.argv.slice(1)], {
    stdio: descriptors(),
    // glibc reserves 64 MB for each arena, and makes one for each thread.
    env: { MALLOC_ARENA_MAX: '2', ...process.env, [SUPERVISOR]: String(process.pid) },
  });
  const forwarded = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
  // A terminal sends Ctrl-C to the child too, and a second one would cut short a server's orderly stop.
  const isFromTerminal = (signal: string) => signal === 'SIGINT' && process.stdin.isTTY;
  for (const signal of forwarded) process.on(signal, () => isFromTerminal(signal) || child.kill(signal));
  const [code, signal] = await once(child, 'exit');
  for (const signal of forwarded) process.removeAllListeners(signal);
  if (CRASHES.includes(signal) || code === 134) {
    const limits = Object.entries({ v: addressSpace, d: data }).filter(([, bytes]) => Number.isFinite(bytes));
    const shown = limits.map(([flag, bytes]) => `ulimit -${flag} ${Math.floor(bytes / 1024)}`).join(' and ');
    throw new WebtrawlError(
      'resources',
      `Node stopped (${signal ?? 'SIGABRT'}), most likely out of memory under ${shown}. Raise the limit, or use fewer --threads; earlier results are unharmed`,
    );
  }
  if (signal) process.kill(process.pid, signal);
  process.exitCode = code ?? 1;
}
