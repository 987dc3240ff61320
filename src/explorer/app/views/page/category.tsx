// A page's category: the choice, which the curator can overrule, and the reasons for it.
import type { CategoryExplanation, NeighbourEffect } from '../../../../features/classify/queries/explain-category.js';
import { save, useAnswer } from '../../api.js';
import { nameOf, percent } from '../../format.js';
import { useKeys } from '../../keys.js';
import { categoryPaths, Entry } from '../../parts/controls.js';
import { Bar, CategoryTag } from '../../parts/layout.js';
import { pageAddress } from '../../router.js';
import { useRun } from '../../run.js';

const DECIDERS = {
  curator: 'Corrected by a curator',
  label: 'Given among the labels',
  model: 'The classifier is too unsure to file it',
  nothing: 'There is nothing to go by: no words, and no links to filed pages',
};

const RELATIONS: Record<NeighbourEffect['relation'], string> = {
  in: 'links to it',
  out: 'it links there',
  cocited: 'cited with it',
  coupled: 'cites the same',
  site: 'same site',
};

const PARTS: Record<CategoryExplanation['words'][number]['part'], string> = {
  constant: 'of any page',
  shape: 'the URL’s shape',
  url: 'in the URL',
  anchor: 'in links to it',
  title: 'in the title',
  opening: 'in the opening',
  text: 'in the text',
};

export function CategoryChoice({ explanation, withKeys }: { explanation: CategoryExplanation; withKeys?: boolean }) {
  const { url, category, confidence, also = [], decidedBy, candidates } = explanation;
  const { readOnly } = useRun();
  const known = categoryPaths(useAnswer('categories', readOnly ? undefined : {}).answer?.categories);
  const restore = (to?: string) => save('correct-category', { url, category: to }, { message: 'Taken back' });
  const undo = () => restore(decidedBy === 'curator' ? category : undefined);
  const file = (to: string) => save('correct-category', { url, category: to }, { message: `Filed under ${to}`, undo });
  const shortcuts = candidates.map((candidate, k) => [k + 1, () => file(candidate.category)]);
  useKeys(withKeys && !readOnly ? Object.fromEntries(shortcuts) : {});
  return (
    <div class="category-choice">
      <p class="tags">
        {[category, ...also].map((path) => (
          <CategoryTag key={path} category={path} />
        ))}
        <span class="hint">
          {decidedBy === 'model' && confidence ? `A guess, ${percent(confidence)} sure` : DECIDERS[decidedBy]}
        </span>
        {decidedBy === 'curator' && !readOnly && (
          <button type="button" class="quiet" onClick={() => restore()}>
            Take back
          </button>
        )}
      </p>
      <ul class="rows">
        {candidates.map((candidate, k) => (
          <li key={candidate.category}>
            <div class="named">{candidate.category}</div>
            <Bar share={candidate.probability} />
            {!readOnly && (
              <button
                type="button"
                aria-label={`File under ${candidate.category}`}
                onClick={() => file(candidate.category)}
              >
                File here {withKeys && <kbd>{k + 1}</kbd>}
              </button>
            )}
          </li>
        ))}
      </ul>
      {!readOnly && <Entry label="Another category" action="File" suggestions={known} onEnter={file} />}
    </div>
  );
}

const Weight = ({ weight, most }: { weight: number; most: number }) => (
  <span
    class="weight"
    role="img"
    aria-label={weight < 0 ? 'against' : 'for'}
    title={`${weight.toFixed(2)} in log-odds`}
  >
    {weight < 0 ? '−' : '+'}
    <Bar share={Math.abs(weight) / most} tone={weight < 0 ? 'against' : 'for'} />
  </span>
);

export function CategoryReasons({
  explanation: { decidedBy, words, neighbours },
}: {
  explanation: CategoryExplanation;
}) {
  if (decidedBy !== 'model') return null;
  const most = Math.max(...[...words, ...neighbours].map(({ weight }) => Math.abs(weight)));
  return (
    <>
      <div>
        <h3>Words for and against</h3>
        {words.length === 0 && <p class="hint">No word counted.</p>}
        <ul class="rows tight">
          {words.map(({ word, part, weight }) => (
            <li key={`${part} ${word}`}>
              <div class="named">{word}</div>
              <span class="hint">{PARTS[part]}</span>
              <Weight weight={weight} most={most} />
            </li>
          ))}
        </ul>
      </div>
      <div>
        <h3>Neighbours for and against</h3>
        {neighbours.length === 0 && <p class="hint">No neighbour counted.</p>}
        <ul class="rows tight">
          {neighbours.map((neighbour) => (
            <li key={neighbour.url}>
              <div class="named">
                <a href={pageAddress(neighbour.url)} title={neighbour.url}>
                  <bdi>{nameOf(neighbour)}</bdi>
                </a>
              </div>
              <span class="hint">{[neighbour.category, RELATIONS[neighbour.relation]].filter(Boolean).join(', ')}</span>
              <Weight weight={neighbour.weight} most={most} />
            </li>
          ))}
        </ul>
      </div>
    </>
  );
}
