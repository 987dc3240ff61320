/** `usage`: a wrong argument or setting. `input`: a file that cannot be read. `run`: the run cannot serve this. */
export type ErrorCode = 'usage' | 'input' | 'run' | 'damaged' | 'not-found' | 'resources' | 'queue';

/** A failure that the user can act on. Its message is one line: the cause, then the next step. */
export class WebtrawlError extends Error {
  override readonly name = 'WebtrawlError';
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string) {
    super(message);
    this.code = code;
  }
}

/** The `ENOENT`-style code of a failure that came from Node or the system. */
export const systemCode = (error: unknown): string | undefined => (error as NodeJS.ErrnoException | undefined)?.code;

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

const FILE_TROUBLE: Record<string, [ErrorCode, string]> = {
  ENOSPC: ['resources', 'the disk is full. Free some space and run the command again; earlier results are unharmed'],
  EDQUOT: ['resources', 'the disk quota is used up. Free some space and run the command again'],
  EFBIG: ['resources', 'the file would be larger than this system allows. Raise the limit, or use another disk'],
  EROFS: ['resources', 'the file system is read-only. Choose a place that can be written'],
  EMFILE: ['resources', 'too many files are open. Raise the limit with ulimit -n'],
  EIO: ['resources', 'the disk reported an error. Check the disk, then run the command again'],
  EACCES: ['input', 'permission denied. Check who may read and write it'],
  EPERM: ['input', 'permission denied. Check who may read and write it'],
  ENOENT: ['input', 'no such file or folder. Check the path'],
  ENOTDIR: ['input', 'a part of the path is a file, not a folder. Check the path'],
  EISDIR: ['input', 'this is a folder, and a file is needed. Check the path'],
};

/** Restates a failure of the machine (disk, memory, permissions) for the user; any other error is returned as it is. */
export function explain(error: unknown): unknown {
  if (error instanceof WebtrawlError) return error;
  const trouble = FILE_TROUBLE[systemCode(error) ?? ''];
  if (trouble) {
    const { path } = error as NodeJS.ErrnoException;
    return new WebtrawlError(trouble[0], path ? `${path}: ${trouble[1]}` : trouble[1]);
  }
  const message = messageOf(error);
  if (/WebAssembly.*(?:allocate|out of memory)/i.test(message)) {
    return new WebtrawlError(
      'resources',
      'out of memory for WebAssembly. Under ulimit -v, raise the limit or start Node with --disable-wasm-trap-handler; otherwise use fewer --threads',
    );
  }
  if (
    /^ERR_WORKER_(?:OUT_OF_MEMORY|INIT_FAILED)$/.test(systemCode(error) ?? '') ||
    /allocation failed/i.test(message)
  ) {
    return new WebtrawlError(
      'resources',
      'out of memory. Run the command again with more --memory, with fewer --threads or on a larger machine; earlier results are unharmed',
    );
  }
  return error;
}
