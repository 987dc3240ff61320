// Turns the spinner while the main thread computes and so cannot. A small thread redraws the line's first character.
import { Worker } from 'node:worker_threads';

/** The cells: whether a line is on the screen, and how often the main thread has drawn it. */
const [STATE, DRAWS] = [0, 1];
const [HIDDEN, SHOWN, TURNING] = [0, 1, 2];
const TICK_MILLISECONDS = 160;

const SOURCE = `
const { writeSync } = require('node:fs');
const { cells, frames } = require('node:worker_threads').workerData;
let [draws, frame] = [0, 0];
setInterval(() => {
  const isStuck = draws === (draws = Atomics.load(cells, ${DRAWS}));
  if (!isStuck || Atomics.compareExchange(cells, ${STATE}, ${SHOWN}, ${TURNING}) !== ${SHOWN}) return;
  try {
    writeSync(2, '\\x1b7\\r' + frames[frame++ % frames.length] + '\\x1b8');
  } catch {}
  Atomics.store(cells, ${STATE}, ${SHOWN});
  Atomics.notify(cells, ${STATE});
}, ${TICK_MILLISECONDS});`;

export class Ticker {
  private readonly cells = new Int32Array(new SharedArrayBuffer(8));

  constructor(frames: string[]) {
    try {
      const resourceLimits = { maxYoungGenerationSizeMb: 1, codeRangeSizeMb: 4 };
      const options = { eval: true, execArgv: [], resourceLimits, workerData: { cells: this.cells, frames } };
      new Worker(SOURCE, options).on('error', () => {}).unref();
    } catch {
      // The line then moves only when the work reports.
    }
  }

  drawn(): void {
    Atomics.add(this.cells, DRAWS, 1);
    Atomics.compareExchange(this.cells, STATE, HIDDEN, SHOWN);
  }

  /** Once this returns, the thread writes nothing until the line is drawn again. */
  hide(): void {
    while (Atomics.compareExchange(this.cells, STATE, SHOWN, HIDDEN) === TURNING)
      Atomics.wait(this.cells, STATE, TURNING, TICK_MILLISECONDS);
  }
}
