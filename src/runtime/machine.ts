// What the machine, its container and the shell's ulimit allow this process.
import { readFileSync } from 'node:fs';
import { totalmem } from 'node:os';

export interface ProcessLimits {
  /** `ulimit -v`, in bytes. */
  readonly addressSpace: number;
  /** `ulimit -d`, in bytes. */
  readonly data: number;
}

let limits: ProcessLimits | undefined;

/** Infinite where there is none, or the system does not say. */
export function processLimits(): ProcessLimits {
  if (limits) return limits;
  let table = '';
  try {
    table = readFileSync('/proc/self/limits', 'latin1');
  } catch {}
  const limit = (name: string) =>
    Number(new RegExp(`^Max ${name} +(\\d+)`, 'm').exec(table)?.[1] ?? Number.POSITIVE_INFINITY);
  limits = { addressSpace: limit('address space'), data: limit('data size') };
  return limits;
}

/** Node reserves much address space that it never fills, so only part of `ulimit -v` can be used. */
const USABLE_ADDRESS_SHARE = 1 / 2;

export function machineMemory(): number {
  const { addressSpace, data } = processLimits();
  const container = process.constrainedMemory() || Number.POSITIVE_INFINITY;
  return Math.min(totalmem(), container, USABLE_ADDRESS_SHARE * addressSpace, data);
}
