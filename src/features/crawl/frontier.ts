// The URLs that wait to be fetched, best first, and the hosts that may not be asked yet.
//
// One heap holds the URLs. One that comes to the top while its host is busy or resting is parked with that host, and
// when the host is free its best parked URL goes back. A URL whose priority changes is pushed again; the old place
// is passed over when it comes up.
import type { Heap } from 'mnemonist';
import { lazyDependency } from '../../package.js';

/** mnemonist offers its modules singly to `require` alone. */
const heapClass = lazyDependency<typeof Heap>('mnemonist/heap');

export interface Waiting {
  readonly id: number;
  readonly host: string;
  priority: number;
  isWaiting: boolean;
}

type HeapEntry<T> = { readonly item: T; readonly priority: number };

interface Host<T> {
  readonly parked: Heap<HeapEntry<T>>;
  /** In milliseconds since 1970; Infinity while a request is out. */
  readyAt: number;
  /** Until when worse URLs of other hosts are held back for it. */
  awaitedUntil: number;
}

const AWAKE = Number.NEGATIVE_INFINITY;

const newHeap = <T extends Waiting>() =>
  new (heapClass())<HeapEntry<T>>((a, b) => b.priority - a.priority || a.item.id - b.item.id);

/** The best place that still stands. */
function top<T extends Waiting>(heap: Heap<HeapEntry<T>>): HeapEntry<T> | undefined {
  for (let place = heap.peek(); place; heap.pop(), place = heap.peek()) {
    if (place.item.isWaiting && place.priority === place.item.priority) return place;
  }
  return undefined;
}

export class Frontier<T extends Waiting> {
  private readonly heap = newHeap<T>();
  /** Those that are busy or resting, or have parked URLs. */
  private readonly hosts = new Map<string, Host<T>>();
  private readonly patience: number;
  private readonly shortRest: number;

  /**
   * A URL is held back while its priority is under `patience` times that of a parked one, unless that one's host rests,
   * or takes to answer, more than `shortRest` milliseconds.
   */
  constructor(patience: number, shortRest: number) {
    this.shortRest = shortRest;
    this.patience = patience;
  }

  /** Call it again after changing the priority. */
  put(item: T): void {
    item.isWaiting = true;
    this.heap.push({ item, priority: item.priority });
  }

  /** Empties it, for all that still waits to be put again. */
  clear(): void {
    this.heap.clear();
    for (const { parked } of this.hosts.values()) parked.clear();
  }

  /** The best URL that may be fetched now. Its host is busy until `release`. */
  take(now: number): T | undefined {
    for (const [name, host] of this.hosts) if (host.readyAt <= now) this.wake(name, host);
    for (let place = top(this.heap); place; place = top(this.heap)) {
      const { item } = place;
      const host = this.hosts.get(item.host);
      if (host && host.readyAt > now) host.parked.push(this.heap.pop() as HeapEntry<T>);
      else if (item.priority < this.patience * this.bestParked(now)) return undefined;
      else {
        item.isWaiting = false;
        this.hold(item.host, Number.POSITIVE_INFINITY, now + this.shortRest);
        return item;
      }
    }
    return undefined;
  }

  release(name: string, now: number, rest: number): void {
    this.hold(name, now + rest, rest <= this.shortRest ? now + rest : now);
  }

  /** When `take`, having given nothing at `now`, may next give something; Infinity if only a `release` can help. */
  nextChance(now: number): number {
    let next = Number.POSITIVE_INFINITY;
    for (const { readyAt, awaitedUntil, parked } of this.hosts.values()) {
      if (readyAt > now && top(parked)) next = Math.min(next, awaitedUntil > now ? awaitedUntil : readyAt);
    }
    return next;
  }

  private hold(name: string, readyAt: number, awaitedUntil: number): void {
    this.hosts.set(name, { parked: this.hosts.get(name)?.parked ?? newHeap(), readyAt, awaitedUntil });
  }

  /** One URL is enough: when it is taken, the host is released and woken again. */
  private wake(name: string, host: Host<T>): void {
    if (!top(host.parked)) this.hosts.delete(name);
    else if (host.readyAt !== AWAKE) this.heap.push(host.parked.pop() as HeapEntry<T>);
    host.readyAt = AWAKE;
  }

  private bestParked(now: number): number {
    let best = 0;
    for (const { awaitedUntil, parked } of this.hosts.values()) {
      if (awaitedUntil > now) best = Math.max(best, top(parked)?.priority ?? 0);
    }
    return best;
  }
}
