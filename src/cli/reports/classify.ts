import type { Evaluation, Scores } from '../../features/classify/evaluate.js';
import type {
  CategoryExplanation,
  Likelihood,
  NeighbourEffect,
} from '../../features/classify/queries/explain-category.js';
import type { ClassifySummary, LabelSummary, TestSummary } from '../../features/classify/summary.js';
import { count, percent, plural, shorten, table } from '../format.js';

const NAME_WIDTH = 40;

export function classifyLines(summary: ClassifySummary): string[] {
  const { classified, categories, largest, labels, corrections, relaxation, validation, test } = summary;
  const by = relaxation ? `by words and ${plural(relaxation.rounds, 'round')} over the links` : 'by words alone';
  const notes = {
    'have no text': summary.withoutText,
    'stop at a parent category': summary.atParent,
    'more are under --min-confidence': summary.unsure,
    'more give nothing to go by': summary.noEvidence,
  };
  const noted = Object.entries(notes).flatMap(([what, pages]) => (pages > 0 ? [`${count(pages)} ${what}`] : []));
  const source = labels ? `learned from ${plural(labels.pages, 'labelled page')}` : 'with a saved model';
  const rest = largest.reduce((left, { pages }) => left - pages, classified);
  const sizes = [...largest, ...(rest > 0 ? [{ category: '(others)', pages: rest }] : [])];
  return [
    `Classified ${plural(classified, 'page')} into ${plural(categories, 'category', 'categories')}, ${by}${summary.method === 'hyperclass' ? ' (HyperClass)' : ''}`,
    `  ${source}${corrections > 0 ? `, with ${plural(corrections, 'correction')}` : ''}`,
    ...(labels ? unusedLines(labels) : []),
    ...(noted.length > 0 ? [`  of the pages, ${noted.join('; ')}`] : []),
    ...table(
      sizes.map(({ category, pages }) => [pages, shorten(category, NAME_WIDTH)]),
      { indent: '    ' },
    ),
    ...(validation ? validationLines(validation) : []),
    ...(test ? testLines(test) : []),
  ];
}

function unusedLines({ unmatched, unmatchedExamples, skipped }: LabelSummary): string[] {
  return [
    ...(unmatched > 0
      ? [
          `  ${plural(unmatched, 'label matches', 'labels match')} no page${unmatched > unmatchedExamples.length ? ', such as' : ''}:`,
        ]
      : []),
    ...unmatchedExamples.map((url) => `    ${shorten(url, 110)}`),
    ...(skipped > 0 ? [`  ${plural(skipped, 'row')} of labels could not be read`] : []),
  ];
}

function validationLines(validation: NonNullable<ClassifySummary['validation']>): string[] {
  const { folds, pages, text, linked, asked } = validation;
  const title = `${folds}-fold cross-validation on ${plural(pages, 'labelled page')}`;
  if (asked) return ['', title, ...scoreLines(validation), ...confusionLines(validation)];
  const figures = linked
    ? `${percent(linked.accuracy)} right (${percent(text.accuracy)} by words alone)`
    : `${percent(text.accuracy)} right`;
  return [`  ${title}: ${figures}`];
}

function testLines(test: TestSummary): string[] {
  const { pages, labels, alsoLearned, filed, sure } = test;
  const marked = (what: string, part: TestSummary['sure']) =>
    part.pages > 0 ? [`  ${what}: ${plural(part.pages, 'page')}, ${percent(part.accuracy)} right`] : [];
  const differs = filed.pages !== pages || filed.accuracy !== (test.linked ?? test.text).accuracy;
  return [
    '',
    `Test on ${plural(pages, 'page')}`,
    ...unusedLines(labels),
    ...(alsoLearned > 0
      ? [`  ${plural(alsoLearned, 'more page was', 'more pages were')} learned from, and not tested`]
      : []),
    ...(pages > 0 ? scoreLines(test) : []),
    ...(differs ? marked('as filed, at a parent where unsure', filed) : []),
    ...marked('with a confidence of 0.9 or more', sure),
    ...(pages > 0 ? confusionLines(test) : []),
  ];
}

function scoreLines({ text, linked }: Evaluation): string[] {
  const both = linked ? [text, linked] : [text];
  return table(
    [
      ['accuracy', ...both.map(({ accuracy }) => percent(accuracy))],
      ['macro-F1', ...both.map(({ macroF1 }) => macroF1.toFixed(3))],
    ],
    { head: ['', 'text only', 'with links'].slice(0, 1 + both.length), indent: '  ' },
  );
}

/** A row for each label and a column for each guess; the columns go by the rows' numbers, to stay narrow. */
function confusionLines({ categories, text, linked }: Evaluation): string[] {
  const { confusion } = linked ?? text;
  const columns = categories.length + Number(confusion.some((cells) => cells[categories.length] > 0));
  const recall = (scores: Scores, r: number) => {
    const total = scores.confusion[r].reduce((sum, cell) => sum + cell);
    return total > 0 ? percent(scores.confusion[r][r] / total) : '';
  };
  const both = linked ? [text, linked] : [text];
  const rows = categories.map((name, r) => [
    r + 1,
    shorten(name, NAME_WIDTH),
    ...confusion[r].slice(0, columns).map((cell) => cell || '.'),
    ...both.map((scores) => recall(scores, r)),
  ]);
  const guesses = [...categories.map((_, c) => String(c + 1)), 'none'].slice(0, columns);
  const head = ['', 'label \\ guess', ...guesses, ...['text only', 'with links'].slice(0, both.length)];
  return ['', ...table(rows, { head, indent: '  ' })];
}

const RELATIONS: Record<NeighbourEffect['relation'], string> = {
  in: 'links here',
  out: 'linked from here',
  cocited: 'cited with it',
  coupled: 'cites the same',
  site: 'same site',
};

export function categoryLines(explanation: CategoryExplanation): string[] {
  const { category, confidence = 0, also = [], decidedBy, candidates, byWords, words, neighbours } = explanation;
  const name = [category, ...also].join(', also ');
  if (decidedBy === 'nothing') return ['Category: none; neither its words nor its neighbours give anything to go by'];
  if (decidedBy !== 'model')
    return [`Category: ${name} (${decidedBy === 'label' ? 'labelled' : 'corrected by the curator'})`];
  const odds = (list: Likelihood[]) => list.map((one) => `${one.category} ${percent(one.probability)}`).join(', ');
  const listed = (sign: number) =>
    words
      .filter(({ weight }) => sign * weight > 0)
      .sort((a, b) => sign * (b.weight - a.weight))
      .map(({ word, part }) =>
        part === 'text' ? word : `${word} (${part === 'shape' ? 'URL shape' : part === 'url' ? 'URL' : part})`,
      )
      .join(', ');
  const facts = [
    ['likeliest', odds(candidates)],
    ['by words alone', neighbours.length > 0 ? odds(byWords) : ''],
    ['words for', listed(1)],
    ['words against', listed(-1)],
  ];
  const rows = neighbours.map((one) => [
    one.weight.toFixed(2),
    RELATIONS[one.relation],
    `${shorten(one.category ?? 'unsure', NAME_WIDTH)}${one.labelled ? ' (labelled)' : ''}`,
    shorten(one.url, 80),
  ]);
  return [
    category
      ? `Category: ${name} (confidence ${percent(confidence)})`
      : 'Category: none, as the best guess is under --min-confidence',
    ...table(
      facts.filter(([, value]) => value !== ''),
      { indent: '  ' },
    ),
    ...(rows.length > 0 ? ['  neighbours, by how much they speak for it:', ...table(rows, { indent: '    ' })] : []),
  ];
}
