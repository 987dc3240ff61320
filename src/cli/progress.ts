// The progress line on stderr, with rate and time left. It is silent when stderr is no terminal.
import type { Ora } from 'ora';
import { lazyDependency } from '../package.js';
import type { Progress } from '../runtime/control.js';
import { bytes, count, duration, oneLine } from './format.js';

// The build turns import() of a dependency into require(), and then takes an ES module for its own default export.
const oraModule = lazyDependency<typeof import('ora')>('ora');

const REDRAW_MILLISECONDS = 80;

export function describeProgress({ stage, step, done, total, unit }: Progress, seconds: number): string {
  if (total === 0) return `${stage}: ${step}`;
  const amount = (value: number) => (unit === 'bytes' ? bytes(value) : `${count(value)} ${unit}`);
  const pace =
    done > 0 && seconds > 0.2
      ? `, ${amount(done / seconds)}/s, ${duration((seconds * (total - done)) / done)} left`
      : '';
  return `${stage}: ${step}, ${Math.floor((100 * done) / total)}% of ${amount(total)}${pace}`;
}

export class ProgressLine {
  private spinner: Ora | undefined;
  private step = '';
  private stepStarted = 0;
  private drawn = 0;

  async open(): Promise<void> {
    if (!process.stderr.isTTY) return;
    // A pseudo-terminal that was given no size reports 0 columns, and ora would then clear lines without end.
    process.stderr.columns ||= 80;
    const { default: ora } = oraModule();
    // Hiding the cursor or taking stdin would install signal handlers, and Ctrl-C must end even a busy process at once.
    this.spinner = ora({ hideCursor: false, discardStdin: false });
  }

  show = (progress: Progress): void => {
    const { spinner } = this;
    if (!spinner) return;
    const now = Date.now();
    if (progress.stage + progress.step !== this.step) {
      this.step = progress.stage + progress.step;
      this.stepStarted = now;
    } else if (now - this.drawn < REDRAW_MILLISECONDS) return;
    this.drawn = now;
    spinner.text = oneLine(describeProgress(progress, (now - this.stepStarted) / 1000));
    // Synchronous work stops the spinner's timer, so the line is also drawn from here.
    if (spinner.isSpinning) spinner.render();
    else spinner.start();
  };

  clear = (): void => {
    this.spinner?.stop();
  };

  warn = (message: string): void => {
    this.clear();
    process.stderr.write(`warning: ${oneLine(message)}\n`);
  };
}
