// The classifier's confusion table: for the pages of each label, what it guessed.
import type { Scores } from '../../../../features/classify/evaluate.js';
import type { ClassifySummary } from '../../../../features/classify/summary.js';
import { count, counted, percent } from '../../format.js';
import { Segments } from '../../parts/controls.js';
import { Card } from '../../parts/layout.js';
import { Empty } from '../../parts/states.js';
import { setParameters, useParameter } from '../../router.js';

const TITLE = 'How well the classifier does';
/** With more columns than this, their names stand upright. */
const ROOMY = 8;

function Table({ categories, scores: { confusion } }: { categories: string[]; scores: Scores }) {
  const hasUnguessed = confusion.some((row) => row[categories.length] > 0);
  const columns = hasUnguessed ? [...categories, 'no guess'] : categories;
  return (
    <table class={`confusion ${columns.length > ROOMY ? 'crowded' : ''}`}>
      <thead>
        <tr>
          <td class="hint">Label ↓ Guess →</td>
          {[...columns, 'Right'].map((name) => (
            <th key={name} scope="col">
              <span>{name}</span>
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {confusion.map((row, label) => {
          const total = row.reduce((sum, pages) => sum + pages, 0);
          return (
            <tr key={categories[label]}>
              <th scope="row">{categories[label]}</th>
              {columns.map((name, guess) => (
                <td
                  key={name}
                  class={label === guess ? 'right' : 'wrong'}
                  style={{ '--share': Math.sqrt(row[guess] / total || 0) }}
                >
                  {row[guess] > 0 ? count(row[guess]) : '·'}
                </td>
              ))}
              <td>{total > 0 && percent(row[label] / total)}</td>
            </tr>
          );
        })}
      </tbody>
    </table>
  );
}

export function Confusion({ summary: { test, validation } }: { summary: ClassifySummary }) {
  const by = useParameter('by');
  const evaluation = test ?? validation;
  if (!evaluation) {
    return (
      <Card title={TITLE}>
        <Empty>No labelled page could be held out to test it on.</Empty>
      </Card>
    );
  }
  const scores = (by !== 'text' && evaluation.linked) || evaluation.text;
  const pages = counted(evaluation.pages, test ? 'test page' : 'held-out labelled page');
  const choice = evaluation.linked && (
    <Segments
      label="What it goes by"
      value={by}
      choices={[
        ['', 'Words and links'],
        ['text', 'Words alone'],
      ]}
      onChoose={(chosen) => setParameters({ by: chosen })}
    />
  );
  return (
    <Card
      title={TITLE}
      hint={`${percent(scores.accuracy, 1)} right on ${pages}; macro-F1 ${scores.macroF1.toFixed(3)}`}
      actions={choice}
    >
      <div class="wide">
        <Table categories={evaluation.categories} scores={scores} />
      </div>
    </Card>
  );
}
