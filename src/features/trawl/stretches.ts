/** Long enough to outweigh a call, and short enough for there to be many calls. */
const STRETCH = 1 << 13;

/**
 * Calls `visit` for ranges that make up `[start, end)`. V8 compiles a loop that is called often once. One long call it
 * compiles while it runs, discards that where the loop ends, and compiles again at the next call.
 */
export function inStretches(start: number, end: number, visit: (from: number, to: number) => void): void {
  for (let from = start; from < end; from += STRETCH) visit(from, Math.min(end, from + STRETCH));
}
