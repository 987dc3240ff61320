import { path } from '../../core/settings.js';
import { classifySettings } from '../../features/classify/settings.js';
import { command } from '../command.js';
import { classifyLines } from '../reports/classify.js';

const classifyCommand = command({
  name: 'classify',
  summary: 'learn categories from labelled pages, and file every page by its words and its links',
  arguments: [['<run>', 'a loaded run']],
  settings: { ...classifySettings, saveModel: path('also write the model here, for --model or for a crawl') },
  work: 'stage',
  examples: [
    'classify run --labels train.tsv',
    'classify run --labels train.tsv --test test.tsv --save-model topics.model',
    'classify newer-run --model topics.model --min-confidence 0.8',
  ],
  async run([folder], { saveModel: modelFile, ...options }, { control, print }) {
    const [{ withSession }, { classifyStage }] = await Promise.all([
      import('../../runtime/session.js'),
      import('../../features/classify/stage.js'),
    ]);
    const summary = await withSession(folder, control, async (session) => {
      if (modelFile) {
        const { refuseClash } = await import('../../store/clash.js');
        refuseClash(modelFile, session.read(), [options.labels, options.test, options.model]);
      }
      const result = await session.stage(classifyStage, options);
      if (modelFile) (await import('../../features/classify/stored-model.js')).saveModel(session.read(), modelFile);
      return result;
    });
    print(summary, classifyLines);
  },
});

export const classifyCommands = [classifyCommand];
