// What the coordinator of a run and its workers agree on.
import type { Redis } from 'ioredis';
import { buildVersion } from '../../package.js';

/** Each build has its own queue, so a worker never takes a task that it might compute differently. */
export const queueName = (): string => `webtrawl-${buildVersion()}`;

export const ATTEMPTS = 3;

/** A worker renews its entry at each heartbeat, and the entry expires after PRESENCE_SECONDS. */
export const HEARTBEAT_MILLISECONDS = 1000;
const PRESENCE_SECONDS = 6;
const WORKERS = 'webtrawl:workers';

export interface Presence {
  /** Its host and process number. */
  name: string;
  version: string;
  /** For each run folder whose tasks it had to hand back, the path that it cannot see. */
  unseen: Record<string, string>;
}

const keyOf = (name: string) => `${WORKERS}:${name}`;

export async function announce(redis: Redis, presence: Presence): Promise<void> {
  await redis
    .multi()
    .sadd(WORKERS, presence.name)
    .set(keyOf(presence.name), JSON.stringify(presence), 'EX', PRESENCE_SECONDS)
    .exec();
}

export async function withdraw(redis: Redis, name: string): Promise<void> {
  await redis.multi().srem(WORKERS, name).del(keyOf(name)).exec();
}

export async function presentWorkers(redis: Redis): Promise<Presence[]> {
  const names = await redis.smembers(WORKERS);
  const found = names.length > 0 ? await redis.mget(names.map(keyOf)) : [];
  const gone = names.filter((_, k) => found[k] === null);
  if (gone.length > 0) await redis.srem(WORKERS, gone);
  return found.flatMap((presence) => (presence === null ? [] : [JSON.parse(presence)]));
}
