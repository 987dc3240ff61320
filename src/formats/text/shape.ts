// The one validator of structured files (YAML and JSON): a zod schema, and its first complaint in plain words.
import type { z } from 'zod';
import { lazyDependency } from '../../package.js';

/** It takes a while to load, so make schemas inside a function, when there is something to check. */
export const zod = lazyDependency<typeof z>('zod');

export interface Mismatch {
  /** The keys and list indexes that lead to the value, or to the unknown key. */
  readonly path: PropertyKey[];
  /** Reads on from the value's name: "is missing", "must be a list". A schema's own `error` takes its place. */
  readonly problem: string;
  readonly isUnknownKey: boolean;
  /** The problem comes from a refinement, and is a whole sentence. */
  readonly isSentence?: boolean;
}

const KINDS: Record<string, string> = {
  string: 'text',
  number: 'a number',
  int: 'a whole number',
  boolean: 'true or false',
  array: 'a list',
  object: 'a mapping',
};

const plainly: z.core.$ZodErrorMap = (issue) => {
  if (issue.input === undefined) return 'is missing';
  if (issue.code === 'invalid_type') return `must be ${KINDS[issue.expected] ?? issue.expected}`;
  if (issue.code === 'invalid_value') return `must be one of ${issue.values.join(', ')}`;
  if (issue.code !== 'unrecognized_keys') return 'has a value that is not allowed';
  const known = Object.keys((issue.inst as z.ZodObject).shape);
  return `is not a key here. ${suggestKey(issue.keys[0], known)}`;
};

function mismatchOf(issue: z.core.$ZodIssue, above: PropertyKey[] = []): Mismatch {
  const path = [...above, ...issue.path];
  if (issue.code === 'unrecognized_keys')
    return { path: [...path, issue.keys[0]], problem: issue.message, isUnknownKey: true };
  // Of a union's branches, the one that was meant is the one that complains of something inside the value.
  const branches = issue.code === 'invalid_union' ? issue.errors.flat().map((each) => mismatchOf(each, path)) : [];
  return (
    branches.find((each) => each.path.length > path.length) ?? {
      path,
      problem: issue.message,
      isUnknownKey: false,
      isSentence: issue.code === 'custom',
    }
  );
}

/** Returns the value as the schema gives it, or throws what `failure` makes of the first mismatch. */
export function checkShape<T>(schema: z.ZodType<T>, value: unknown, failure: (mismatch: Mismatch) => Error): T {
  const checked = schema.safeParse(value, { error: plainly });
  if (checked.success) return checked.data;
  throw failure(mismatchOf(checked.error.issues[0]));
}

/** As in "communities.2.name must be text". */
export const describeMismatch = ({ path, problem, isSentence }: Mismatch): string =>
  `${path.join('.') || 'the file'}${isSentence ? ':' : ''} ${problem}`;

/** What to say after an unknown key: the known one that it is a slip for, or else all of them. */
export function suggestKey(key: string, known: readonly string[]): string {
  const [nearest] = known.toSorted((a, b) => editDistance(key, a) - editDistance(key, b));
  const isSlip = editDistance(key, nearest) <= Math.max(2, key.length / 3);
  return isSlip ? `Did you mean ${nearest}?` : `Choose from: ${known.join(', ')}`;
}

function editDistance(a: string, b: string): number {
  let above = Array.from({ length: b.length + 1 }, (_, k) => k);
  for (const letter of a.toLowerCase()) {
    const row = [above[0] + 1];
    for (let k = 0; k < b.length; k++)
      row.push(Math.min(row[k] + 1, above[k + 1] + 1, above[k] + Number(letter !== b[k])));
    above = row;
  }
  return above[b.length];
}
