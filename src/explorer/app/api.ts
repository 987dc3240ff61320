// The server's JSON API, with the types of its own endpoints.
import { useLayoutEffect, useState } from 'preact/hooks';
import type { Endpoint } from '../endpoint.js';
import type { changes, downloads, questions } from '../endpoints.js';
import { Cell, useCell } from './cell.js';
import { withQuery } from './router.js';

type Endpoints = typeof questions & typeof changes & typeof downloads;
export type Question = keyof typeof questions;
export type Given<Name extends keyof Endpoints> = Endpoints[Name] extends Endpoint<infer G, unknown> ? G : never;
export type Answer<Name extends keyof Endpoints> = Endpoints[Name] extends Endpoint<never, infer A> ? A : never;

export interface Asked<T> {
  /** While a newer one is loading, the last answer. */
  answer?: T;
  error?: string;
  /** The server understood, and there is no such thing. */
  isMissing?: boolean;
  loading: boolean;
  retry(): void;
}

export interface Notice {
  message: string;
  isError?: boolean;
  undo?: () => void;
}

export const notice = new Cell<Notice | undefined>(undefined);
/** How often the run has been redone, and how many changes were saved, since the app was opened. */
export const timesRedone = new Cell(0);
const timesChanged = new Cell(0);

/** No decision of a curator changes these. */
const UNCURATED = new Set<Question>([
  'degrees',
  'problems',
  'rejected',
  'links',
  'search',
  'similar',
  'known-for',
  'core',
]);

const versions: string[] = [];

function noteVersion(version: string | null): void {
  if (version === null || versions.includes(version)) return;
  if (versions.unshift(version) > 1) timesRedone.set(timesRedone.value + 1);
}

async function request<T>(address: string, init: RequestInit): Promise<T> {
  const response = await fetch(address, init).catch(() => {
    throw new Error('The server does not answer. Check that webtrawl serve is still running');
  });
  const body = await response.json().catch(() => undefined);
  if (!response.ok || !body)
    throw new Error(body?.error?.message ?? `The server's answer is broken (${response.status})`, {
      cause: body?.error?.code,
    });
  noteVersion(response.headers.get('Run-Version'));
  return body;
}

export const apiAddress = <Name extends keyof Endpoints>(name: Name, given: Given<Name>): string =>
  withQuery(`/api/${name}`, given as Record<string, unknown>);

export const ask = <Name extends Question>(name: Name, given: Given<Name>): Promise<Answer<Name>> =>
  request(apiAddress(name, given), {});

/** It changes when the run or its curation does. */
export const useRevision = (): string => `${useCell(timesRedone)} ${useCell(timesChanged)}`;

/** Saves a change and says so, or says why it could not; whatever is on show is then asked for again. */
export async function save<Name extends keyof typeof changes>(
  name: Name,
  given: Given<Name>,
  done: Notice = { message: 'Saved' },
): Promise<boolean> {
  const headers = { 'Content-Type': 'application/json', 'Run-Version': versions[0] };
  try {
    await request(`/api/${name}`, { method: 'POST', headers, body: JSON.stringify(given) });
    notice.set(done);
    return true;
  } catch (error) {
    notice.set({ message: `Not saved: ${(error as Error).message}`, isError: true });
    return false;
  } finally {
    timesChanged.set(timesChanged.value + 1);
  }
}

/** Asks, and asks again when the question, the run or the curation changes. Without `given` it asks nothing. */
export function useAnswer<Name extends Question>(name: Name, given: Given<Name> | undefined): Asked<Answer<Name>> {
  const address = given && apiAddress(name, given);
  const [tries, setTries] = useState(0);
  const [changed, redone] = [useCell(timesChanged), useCell(timesRedone)];
  const key = [address, tries, redone, UNCURATED.has(name) || changed].join(' ');
  const [latest, setLatest] = useState<{ key: string; answer?: Answer<Name>; error?: Error }>();
  // Not after the next paint: the server works while the browser draws.
  useLayoutEffect(() => {
    if (!address) return;
    const stop = new AbortController();
    request<Answer<Name>>(address, { signal: stop.signal }).then(
      (answer) => stop.signal.aborted || setLatest({ key, answer }),
      (error) => stop.signal.aborted || setLatest({ key, error }),
    );
    return () => stop.abort();
  }, [key]);
  const retry = () => setTries((count) => count + 1);
  if (!address) return { loading: false, retry };
  const loading = latest?.key !== key;
  const error = loading ? undefined : latest?.error;
  return { answer: latest?.answer, error: error?.message, isMissing: error?.cause === 'not-found', loading, retry };
}
