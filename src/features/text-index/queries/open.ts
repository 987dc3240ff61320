import { sharedUint8 } from '../../../core/arrays.js';
import { WebtrawlError } from '../../../core/errors.js';
import type { StoredRun } from '../../../store/run.js';
import { phraseOf } from '../../../text/postings.js';
import { Snapshot } from '../../load/index.js';
import type { IndexControl } from '../on-demand.js';
import { TextIndex } from '../stored.js';

/** Indexes that were made after their run was opened. Questions that come at the same time share one. */
const obtained = new WeakMap<StoredRun, Promise<TextIndex>>();

async function obtain(run: StoredRun, control: IndexControl): Promise<TextIndex> {
  const shared = obtained.get(run);
  // The question that started the build may have been withdrawn, which is no reason for this one to fail.
  if (shared) return shared.catch(() => obtain(run, control));
  const index = import('../on-demand.js').then(({ obtainIndex }) => obtainIndex(run, control));
  obtained.set(run, index);
  return index.catch((error) => {
    obtained.delete(run);
    throw error;
  });
}

/** The run's text index, built first if it is missing. A snapshot without words is an error. */
export async function textIndexOf(run: StoredRun, control: IndexControl): Promise<TextIndex> {
  if (run.view(Snapshot).content) {
    const index = run.has('index') ? run.view(TextIndex) : await obtain(run, control);
    if (index.documents > 0) return index;
  }
  throw new WebtrawlError(
    'run',
    `${run.name} has no text: its inputs held links, but no titles, page text or anchors. Load page records or archives with them, or ask by links alone with similar or rank`,
  );
}

/** The pages whose title or text has a word or phrase, as a 1 for each, on shared memory; with a note if none does. */
export async function pagesWithTerm(run: StoredRun, term: string, control: IndexControl) {
  const phrase = phraseOf(term);
  if (phrase.length === 0)
    throw new WebtrawlError('usage', `${JSON.stringify(term)} has no word to look for. Give a word or a phrase`);
  const index = await textIndexOf(run, control);
  const marks = sharedUint8(index.pages);
  let count = 0;
  index.eachPageWith(phrase, (page) => {
    marks[page] = 1;
    count++;
  });
  return { marks, count, notes: count > 0 ? [] : [`No page has ${term} in its title or text. Try another word`] };
}
