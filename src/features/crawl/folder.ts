// A crawl's folder: crawl-00001.warc.gz and so on, and a log that is hidden so that `load` can be given the folder.
// The log, .crawl/log.jsonl, has a line `{opened}` before each WARC file is made, and a `LogEntry` after each attempt
// at a URL. Records are written before their line, so after a kill the log says where the last whole record ends.
import { closeSync, existsSync, mkdirSync, openSync, readSync, rmSync, statSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { WebtrawlError } from '../../core/errors.js';
import { readIfPresent, writeAll } from '../../formats/write/atomic-files.js';
import { lockRun } from '../../store/lock.js';
import { parseUrl } from '../../url/normalise.js';
import type { Exchange } from './fetcher.js';
import type { StoredResponse } from './response.js';
import { exchangeRecords, infoRecord, responseIn } from './warc.js';

/** `error` is an answer such as 404, and `failed` the lack of one; `busy` will be tried again. */
export type Outcome = 'page' | 'redirect' | 'not-html' | 'error' | 'busy' | 'failed' | 'disallowed' | 'refused';

export interface LogEntry {
  url: string;
  time: string;
  outcome: Outcome;
  status?: number;
  reason?: string;
  relevance?: number;
  category?: string;
  truncated?: string;
  /** The server asked to be left alone until then. */
  notBefore?: string;
  /** Where its response record lies. */
  file?: string;
  offset?: number;
  length?: number;
}

/** The size that the standard suggests. */
const FILE_BYTES = 1e9;
const WARC_NAME = /^crawl-\d+\.warc\.gz$/;

const isLine = (line: Partial<LogEntry> & { opened?: string }): boolean =>
  line.opened === undefined
    ? parseUrl(line.url ?? '') !== undefined && (line.file === undefined || WARC_NAME.test(line.file))
    : WARC_NAME.test(line.opened);

export class CrawlFolder {
  /** What earlier runs logged. */
  readonly earlier: LogEntry[] = [];
  readonly log: string;
  private readonly folder: string;
  private readonly userAgent: string;
  private readonly opened: string[] = [];
  private readonly unlock: () => void;
  private readonly logDescriptor: number;
  private warc: { name: string; descriptor: number; size: number } | undefined;

  constructor(folder: string, userAgent: string) {
    this.folder = folder;
    this.userAgent = userAgent;
    this.log = join(folder, '.crawl', 'log.jsonl');
    mkdirSync(join(folder, '.crawl'), { recursive: true });
    this.unlock = lockRun(join(folder, '.crawl'));
    try {
      this.readLog();
      this.trimLastFile();
      this.logDescriptor = openSync(this.log, 'a');
    } catch (error) {
      this.unlock();
      throw error;
    }
  }

  get files(): string[] {
    return this.opened.map((name) => join(this.folder, name)).filter((path) => existsSync(path));
  }

  /** Logs an attempt, and archives its exchange if one is given. */
  add(entry: LogEntry, exchange?: Exchange): void {
    this.writeLine({ ...entry, ...(exchange && this.archive(entry, exchange)) });
  }

  /** Gives the place of the response. */
  private archive(entry: LogEntry, exchange: Exchange) {
    const { request, response } = exchangeRecords(entry.url, new Date(entry.time), exchange);
    if (!this.warc || this.warc.size >= FILE_BYTES) this.startFile();
    this.append(request);
    return this.append(response);
  }

  /** Nothing if its record is gone or damaged. */
  responseOf({ file = '', offset = 0, length = 0 }: LogEntry): StoredResponse | undefined {
    const path = join(this.folder, file);
    if (!existsSync(path)) return undefined;
    const descriptor = openSync(path, 'r');
    try {
      const member = Buffer.alloc(length);
      readSync(descriptor, member, 0, length, offset);
      return responseIn(member);
    } catch {
      return undefined;
    } finally {
      closeSync(descriptor);
    }
  }

  close(): void {
    if (this.warc) closeSync(this.warc.descriptor);
    closeSync(this.logDescriptor);
    this.unlock();
  }

  private readLog(): void {
    const content = readIfPresent(this.log) ?? Buffer.alloc(0);
    let start = 0;
    for (let end = content.indexOf('\n'); end >= 0; start = end + 1, end = content.indexOf('\n', start)) {
      const line = this.parseLine(content.toString('utf8', start, end));
      if (line.opened) this.opened.push(line.opened);
      else this.earlier.push(line);
    }
    if (start < content.length) truncateSync(this.log, start);
  }

  private parseLine(text: string): LogEntry & { opened?: string } {
    try {
      const line = JSON.parse(text);
      if (isLine(line)) return line;
    } catch {}
    const number = this.opened.length + this.earlier.length + 1;
    throw new WebtrawlError(
      'damaged',
      `${this.log}, line ${number}: this is no log entry. Remove the line, or choose another --out`,
    );
  }

  private trimLastFile(): void {
    const name = this.opened.at(-1);
    const path = join(this.folder, name ?? '');
    if (name === undefined || !existsSync(path)) return;
    const { size } = statSync(path);
    const last = this.earlier.findLast(({ file, offset = 0, length = 0 }) => file === name && offset + length <= size);
    const end = (last?.offset ?? 0) + (last?.length ?? 0);
    if (end === 0) rmSync(path);
    else if (end < size) truncateSync(path, end);
  }

  private startFile(): void {
    const nameOf = (number: number) => `crawl-${String(number).padStart(5, '0')}.warc.gz`;
    let number = 1;
    while (this.opened.includes(nameOf(number)) || existsSync(join(this.folder, nameOf(number)))) number++;
    const name = nameOf(number);
    this.writeLine({ opened: name });
    this.opened.push(name);
    const descriptor = openSync(join(this.folder, name), 'wx');
    if (this.warc) closeSync(this.warc.descriptor);
    this.warc = { name, descriptor, size: 0 };
    this.append(infoRecord(name, this.userAgent));
  }

  private append(record: Buffer) {
    const warc = this.warc as NonNullable<typeof this.warc>;
    writeAll(warc.descriptor, record, join(this.folder, warc.name));
    warc.size += record.length;
    return { file: warc.name, offset: warc.size - record.length, length: record.length };
  }

  private writeLine(line: object): void {
    writeAll(this.logDescriptor, Buffer.from(`${JSON.stringify(line)}\n`), this.log);
  }
}
