// Reads labelled pages from a table, JSON, a folder of such files, or a DMOZ or Curlie dump. The format is told from the content.
import { WebtrawlError } from '../../core/errors.js';
import { type Options, resolveSettings, type Settings } from '../../core/settings.js';
import type { Problem, Source } from '../reader.js';
import { eachRecord, firstValues, hasRecordsWith, isJsonArray, isRecord, nameIn } from '../records/json-values.js';
import { sniff } from '../stream/source.js';
import { isBinaryTable } from '../table/table-file.js';
import { type Reporter, TextInput } from '../text/blocks.js';
import { encodingOf, headText } from '../text/encoding.js';
import { xmlRoot } from '../text/xml.js';
import { isCurlieContent, readCurliePaths, readCurlieSites } from './curlie.js';
import { readDmoz } from './dmoz.js';
import { labelSources } from './files.js';
import { CategorySpellings, type Label, type VisitLabel } from './label.js';
import { labelSettings } from './settings.js';
import { readLabelTables } from './table.js';

const LISTED_PROBLEMS = 20;
const ENCODING_FLAG = '--labels-encoding';
/** How `TextInput` says that it has assumed a code page. No row is lost by that. */
const GUESSED_ENCODING = /^this is not UTF-8/;

export interface LabelReport {
  /** Rows that could not be read, and other damage. */
  skipped: number;
  /** The first few of those, to be shown as warnings. */
  problems: Problem[];
}

interface Opened {
  source: Source;
  encoding: string;
  input: TextInput;
  reporter: Reporter;
}

/** Calls `visit` for each label, holding none: directory dumps have millions. A page may have several. */
export async function eachLabel(
  path: string,
  options: Options<typeof labelSettings>,
  visit: VisitLabel,
): Promise<LabelReport> {
  const settings = resolveSettings(labelSettings, options);
  const report: LabelReport = { skipped: 0, problems: [] };
  const reporter: Reporter = {
    encodingFlag: ENCODING_FLAG,
    problem(file, place, cause) {
      if (!GUESSED_ENCODING.test(cause)) report.skipped++;
      if (report.problems.length < LISTED_PROBLEMS) report.problems.push({ file, place, cause });
    },
  };
  const open = async (file: string): Promise<Opened> => {
    const source = await sniff({ path: file });
    const encoding = encodingOf(source.head, settings.labelsEncoding, ENCODING_FLAG);
    return {
      source,
      encoding,
      reporter,
      input: new TextInput({ path: file, compression: source.compression, encoding }, reporter),
    };
  };

  const { labels, categories } = labelSources(path);
  const curliePaths = new Map<number, string>();
  for (const file of categories) await readCurliePaths((await open(file)).input, curliePaths);
  const spellings = new CategorySpellings();
  let count = 0;
  for (const file of labels) {
    const opened = await open(file);
    const take = ({ url, category: written, line }: Label) => {
      const category = spellings.of(written);
      if (!url || !category) return opened.input.problem(line, `the row has no ${url ? 'category' : 'url'}`);
      count++;
      visit({ url, category, line });
    };
    await (curliePaths.size > 0 ? readCurlieSites(opened.input, curliePaths, take) : readFile(opened, settings, take));
  }
  if (count === 0) throw noLabels(path, report);
  return report;
}

async function readFile(
  { source, encoding, input, reporter }: Opened,
  settings: Settings<typeof labelSettings>,
  visit: VisitLabel,
) {
  const text = headText(source.head, encoding);
  if (text.trim() === '') return;
  if (xmlRoot(text) === 'RDF') return readDmoz(input, visit);
  if (!isBinaryTable(source) && holdsLabelRecords(text, settings)) {
    return eachRecord(input, isJsonArray(text), ({ url, category }, line) => {
      for (const each of [category].flat()) visit({ url: nameIn(url), category: nameIn(each), line });
      return undefined;
    });
  }
  if (isCurlieContent(text) && settings.categoryColumn === undefined) {
    const next = "If it is Curlie's, put its -s.tsv file beside it; if not, choose with --category-column";
    throw new WebtrawlError('input', `${source.path}: it is not clear which column holds the categories. ${next}`);
  }
  return readLabelTables(source, encoding, reporter, settings, visit);
}

/** Records with other keys are read as a table. */
function holdsLabelRecords(text: string, { urlColumn, categoryColumn }: Settings<typeof labelSettings>): boolean {
  if ((urlColumn ?? 'url') !== 'url' || (categoryColumn ?? 'category') !== 'category') return false;
  if (!isJsonArray(text)) return hasRecordsWith(text, 'url') && hasRecordsWith(text, 'category');
  return firstValues(text).some((value) => isRecord(value) && 'url' in value && 'category' in value);
}

function noLabels(path: string, { problems: [first] }: LabelReport): WebtrawlError {
  const cause = first ? ` (${first.place}: ${first.cause})` : '';
  const next = "Give a table with the columns url and category, DMOZ's content.rdf.u8, or a Curlie dump";
  return new WebtrawlError('input', `${path} holds no labels${cause}. ${next}`);
}
