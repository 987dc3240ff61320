// The working memory of the load's tasks. A thread keeps it from task to task, since fresh memory is slow to touch.
// It keeps that of one kind of task at a time, and lets the garbage collector have it once it is not pinned.
import { freeDeadArrays, PRESSURE_SHARE, usesOver } from '../../runtime/memory.js';

let kept: { make: () => object; value: WeakRef<object> } | undefined;
let pins = new WeakMap<object, object>();

/** What was last given back, if `make` made it. Nobody else gets it meanwhile, so it may be held across an `await`. */
export function borrow<T extends object>(make: () => T): T {
  const isOther = kept !== undefined && kept.make !== make;
  const known = isOther ? undefined : kept?.value.deref();
  kept = undefined;
  pins = new WeakMap();
  if (isOther && usesOver(PRESSURE_SHARE / 2)) freeDeadArrays();
  return (known as T | undefined) ?? make();
}

export function giveBack<T extends object>(make: () => T, value: T): void {
  kept = { make, value: new WeakRef(value) };
}

/** For a task that never waits. With `owner`, it is pinned while that lives and no other memory is asked for. */
export function scratch<T extends object>(make: () => T, owner?: object): T {
  const value = borrow(make);
  giveBack(make, value);
  if (owner) pins.set(owner, value);
  return value;
}
