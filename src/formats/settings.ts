import { choice, type Settings, text } from '../core/settings.js';

export const DELIMITERS = { tab: '\t', semicolon: ';', comma: ',', pipe: '|', space: ' ' } as const;
export const DELIMITER_NAMES = Object.keys(DELIMITERS) as (keyof typeof DELIMITERS)[];

/** The settings that change how a file is parsed. Each settles something that is otherwise told from the content. */
export const readSettings = {
  encoding: text('the character set of tables that are not Unicode, as in windows-1251', 'NAME'),
  delimiter: choice('what separates the columns of link tables', DELIMITER_NAMES, undefined),
  header: choice('whether link tables have a header', ['yes', 'no'], undefined),
  sourceColumn: text('the column that links come from: its name, or its number from 1', 'COLUMN'),
  targetColumn: text('the column that links go to', 'COLUMN'),
  anchorColumn: text('the column with anchor text', 'COLUMN'),
  dateColumn: text('the column whose dates --from and --until go by', 'COLUMN'),
  tableLayout: choice(
    'whether a row of a table is one link, a page and its links, or a row of a matrix',
    ['links', 'lists', 'matrix'],
    undefined,
  ),
  dateOrder: choice('how to read a date such as 01/02/2009', ['day-first', 'month-first'], undefined),
  nodeName: text('the attribute that names a node in GEXF, GraphML and GML, as in id or label', 'ATTRIBUTE'),
};

/** The sink applies the load's `from` and `until`; a reader needs to know only whether dates matter. */
export type ReadSettings = Settings<typeof readSettings> & { from?: string; until?: string };
