import { WebtrawlError } from '../../core/errors.js';
import { flagName, text } from '../../core/settings.js';
import {
  knownForSettings,
  rankSettings,
  reputedSettings,
  searchSettings,
  similarSettings,
} from '../../features/rank/settings.js';
import { type Command, type CommandContext, command } from '../command.js';
import { indexLines, knownForLines, rankLines, reputedLines, searchLines, similarLines } from '../reports/ranking.js';

const RUN: [string, string] = ['<run>', 'the run folder'];

const open = async (folder: string) => new (await import('../../store/run.js')).StoredRun(folder);

function answer<T extends { notes: string[] }>(context: CommandContext, result: T, lines: (result: T) => string[]) {
  context.print(result, lines);
  for (const note of result.notes) context.control.onWarning?.(note);
}

const searchCommand = command({
  name: 'search',
  summary: 'find the authorities and hubs on a topic',
  arguments: [RUN, ['[query...]', 'words, "phrases", +required and -excluded ones; quote a query that has a - in it']],
  settings: searchSettings,
  work: 'threads',
  examples: [
    'search run cheese',
    `search run '"classic cars" -insurance' --method salsa`,
    'search run jaguar --senses 3',
    'search run windows --stop-site microsoft.com --example-hub http://doors.example/links',
  ],
  async run([folder, ...words], options, context) {
    const { search } = await import('../../features/search/search.js');
    answer(context, await search(await open(folder), words.join(' '), options, context.control), searchLines);
  },
});

const similarCommand = command({
  name: 'similar',
  summary: 'find the pages that are cited together with a page',
  arguments: [RUN, ['<url>', 'a page of the snapshot']],
  settings: similarSettings,
  work: 'threads',
  examples: ['similar run http://www.cheese.com', 'similar run http://www.cheese.com --senses 2'],
  async run([folder, url], options, context) {
    const { similar } = await import('../../features/search/similar.js');
    answer(context, await similar(await open(folder), url, options), similarLines);
  },
});

const rankCommand = command({
  name: 'rank',
  summary: 'rank every page by HITS, SALSA, PageRank or in-degree',
  arguments: [RUN],
  settings: rankSettings,
  work: 'threads',
  examples: [
    'rank run --method pagerank --top 100',
    'rank run --method pagerank --topic cheese',
    'rank run --method hits --raw --vector 1',
  ],
  async run([folder], options, context) {
    const { rank } = await import('../../features/rank/queries/rank.js');
    answer(context, await rank(await open(folder), options, context.control), rankLines);
  },
});

const knownForCommand = command({
  name: 'known-for',
  summary: 'list the topics that a page is known for, or the pages known for a topic',
  arguments: [RUN, ['[url]', 'a page of the snapshot']],
  settings: {
    term: text('in place of a URL: rank the pages by their reputation on this word or phrase', 'TERM'),
    ...knownForSettings,
    ...reputedSettings,
  },
  work: 'threads',
  examples: [
    'known-for run http://www.cheese.com',
    'known-for run http://www.cheese.com --model two-level --depth 3',
    'known-for run --term "blue cheese"',
  ],
  async run([folder, url], { term, ...options }, context) {
    if ((url === undefined) === (term === undefined))
      throw new WebtrawlError('usage', 'give either a URL, for its topics, or --term, for the pages known for it');
    // The exact walk has no heuristics to turn off.
    const stray = Object.keys(options).find(
      (key) => key !== 'raw' && !(key in (term ? reputedSettings : knownForSettings)),
    );
    if (stray)
      throw new WebtrawlError(
        'usage',
        `--${flagName(stray)} has no effect with ${term ? '--term' : 'a URL'}. Leave it out`,
      );
    const { knownFor, reputedFor } = await import('../../features/search/known-for.js');
    const run = await open(folder);
    if (term) answer(context, await reputedFor(run, term, options, context.control), reputedLines);
    else answer(context, await knownFor(run, url, options, context.control), knownForLines);
  },
});

const indexCommand = command({
  name: 'index',
  summary: 'build the text index now, so that the first search need not',
  arguments: [RUN],
  settings: {},
  work: 'stage',
  examples: ['index run'],
  async run([folder], _options, { control, print }) {
    const [{ withSession }, { indexStage }] = await Promise.all([
      import('../../runtime/session.js'),
      import('../../features/text-index/stage.js'),
    ]);
    print(await withSession(folder, control, (session) => session.stage(indexStage)), indexLines);
  },
});

export const queryCommands: Command[] = [searchCommand, similarCommand, knownForCommand, rankCommand, indexCommand];
