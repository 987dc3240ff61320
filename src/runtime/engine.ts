// Sets V8 up for a job of many short kernels. Each thread compiles its own copy of every busy JavaScript function,
// which is a good part of the processor's time in a run of some millions of links.
import { availableParallelism } from 'node:os';
import { cachedDataVersionTag, setFlagsFromString } from 'node:v8';
import type * as Threads from 'node:worker_threads';
import { memoryBudget } from '../core/memory-budget.js';
import { lazyDependency, packageFile } from '../package.js';
import { isRoomy } from './memory.js';

/** The flags were measured on this version, which is Node 20's. Later ones have a cheaper tier of compiler. */
const MEASURED_V8 = '11.';
/** A new heap may reach 128 MiB before a full collection, and the main thread's, of some 15 MiB, about as much. */
const RARE_COLLECTIONS = ['--initial-old-space-size=128', '--heap-growing-percent=800'];

const launcher = lazyDependency<{ currentCache(): Buffer | undefined }>(packageFile('dist/launcher.cjs'));
const workerThreads = lazyDependency<typeof Threads>('node:worker_threads');

let mayTune = false;
/** Stands for the flags that the threads' code cache was made under. Only the command has it. */
let cacheTag: number | undefined;

/** The flags hold for the whole process, so only a program that owns it may allow them: the command, not the library. */
export function allowEngineTuning(): void {
  mayTune = process.versions.v8.startsWith(MEASURED_V8);
  cacheTag = cachedDataVersionTag();
}

export const ownsProcess = (): boolean => cacheTag !== undefined;

/** V8 refuses a code cache that was made under other flags. Call it before starting threads. */
export function renewCodeCache(): void {
  if (cacheTag === undefined || cacheTag === cachedDataVersionTag()) return;
  cacheTag = cachedDataVersionTag();
  // dist/worker.js asks for it by this name.
  workerThreads().setEnvironmentData('webtrawl-code-cache', launcher().currentCache() as Threads.Serializable);
}

/** Call it before long work. Node's own modules lose their code cache by it, which slows the start of a thread. */
export function tuneEngine(): void {
  if (!mayTune) return;
  mayTune = false;
  const { threads } = memoryBudget();
  const flags = [
    // Wait three times as long before optimising a function, and inline half as much into it.
    '--interrupt-budget=200000',
    '--max-inlined-bytecode-size-cumulative=400',
    // Optimised code is otherwise dropped whenever no object of a class that it knows is alive, as between two tasks.
    '--retain-maps-for-n-gc=1000',
    // Optimise all of a WebAssembly module at once: a call that starts in baseline code stays there, however long it runs.
    '--no-wasm-dynamic-tiering',
    '--no-wasm-lazy-compilation',
  ];
  // With no core to spare, a thread would go on in slow code while its compiler waits for one.
  if (threads >= availableParallelism()) flags.push('--no-concurrent-recompilation');
  if (isRoomy()) flags.push(...RARE_COLLECTIONS);
  setFlagsFromString(flags.join(' '));
}
