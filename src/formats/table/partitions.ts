// Spark, Hive and pyarrow keep a partition column in the names of folders: `crawl_date=20090601/part-0.parquet`.
import { dirname } from 'node:path';
import { columnFor, plainName } from './columns.js';
import { dateOf } from './dates.js';

export type PartitionColumn = [name: string, value: string];

const NULL = '__HIVE_DEFAULT_PARTITION__';

const unescaped = (text: string): string =>
  text.replace(/(?:%[\da-f]{2})+/gi, (escapes) => Buffer.from(escapes.replaceAll('%', ''), 'hex').toString());

/** From the folders right above the file, outermost first. */
export function partitionColumnsOf(path: string): PartitionColumn[] {
  const folders = dirname(path).split(/[\\/]/);
  return folders.slice(folders.findLastIndex((name) => !/^[^=]+=/.test(name)) + 1).map((folder) => {
    const [name, ...rest] = folder.split('=');
    const value = rest.join('=');
    return [unescaped(name), value === NULL ? '' : unescaped(value)];
  });
}

/** The date that partition columns give to all of a file's rows, and the columns that it comes from. */
export function partitionDate(columns: PartitionColumn[], chosen?: string): { date: number; from: string } | undefined {
  const names = columns.map(([name]) => plainName(name));
  const steps = ['year', 'month', 'day'].flatMap((step) => columns.filter((_, k) => names[k].endsWith(step)));
  const named = chosen === undefined ? columnFor('date', names) : names.indexOf(plainName(chosen));
  const single = columns[named] ?? columns.find((_, k) => chosen === undefined && /date|month/.test(names[k]));
  const candidates = [...(steps.length > 1 ? [steps] : []), ...(single ? [[single]] : [])];
  for (const taken of candidates) {
    const date = dateOf(taken.map(([, value]) => value).join('-'));
    if (date !== undefined) return { date, from: taken.map(([name]) => name).join(', ') };
  }
  return undefined;
}
