// The progress line on stderr, with rate and time left. It is silent when stderr is no terminal.
import type { Ora } from 'ora';
import type { Progress } from '../runtime/control.js';
import { bytes, count, duration, oneLine, shorten } from './format.js';
import { Ticker } from './ticker.js';

const REDRAW_MILLISECONDS = 80;
/** The spinner, a space, and the last column, in which a terminal may wrap. */
const MARGIN = 3;

/** The fullest form that fits in `width` characters. The rate is given up first, then the total. */
export function describeProgress(progress: Progress, seconds: number, width = Number.POSITIVE_INFINITY): string {
  const { stage, step, done, total, unit } = progress;
  const head = oneLine(`${stage}: ${step}`);
  const amount = (value: number) => (unit === 'bytes' ? bytes(value) : `${count(value)} ${unit}`);
  if (total <= 1) return shorten(total === 0 && done > 0 ? `${head}, ${amount(done)}` : head, width);
  const hasPace = done > 0 && seconds > 0.2;
  const share = `, ${Math.min(100, Math.floor((100 * done) / total))}%`;
  const rate = hasPace && done >= seconds ? `, ${amount(done / seconds)}/s` : '';
  const left = hasPace && done < total ? `, ${duration((seconds * (total - done)) / done)} left` : '';
  const tails = [`${share} of ${amount(total)}${rate}${left}`, `${share} of ${amount(total)}${left}`];
  const tail = tails.find(({ length }) => head.length + length <= width) ?? share + left;
  return shorten(shorten(head, Math.max(8, width - tail.length)) + tail, width);
}

export class ProgressLine {
  private spinner: Ora | undefined;
  private ticker: Ticker | undefined;
  private timer: NodeJS.Timeout | undefined;
  private step = '';
  private stepStarted = 0;
  private drawn = 0;

  async open(): Promise<void> {
    if (!process.stderr.isTTY || process.env.TERM === 'dumb') return;
    const { default: ora } = await import('ora');
    // Hiding the cursor or taking stdin would install signal handlers, and Ctrl-C must end even a busy process at once.
    this.spinner = ora({ isEnabled: true, hideCursor: false, discardStdin: false, color: false });
    // A pseudo-terminal that was given no size reports 0 columns, and ora would then clear lines without end.
    const giveSize = () => {
      process.stderr.columns ||= 80;
    };
    giveSize();
    process.stderr.prependListener('resize', giveSize);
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
    this.ticker ??= new Ticker((spinner.spinner as { frames: string[] }).frames);
    const { ticker } = this;
    spinner.text = describeProgress(progress, (now - this.stepStarted) / 1000, process.stderr.columns - MARGIN);
    // Synchronous work stops the spinner's timer, so the line is also drawn from here.
    if (spinner.isSpinning) spinner.render();
    else spinner.start();
    ticker.drawn();
    this.timer ??= setInterval(() => ticker.drawn(), REDRAW_MILLISECONDS).unref();
  };

  clear = (): void => {
    clearInterval(this.timer);
    this.timer = undefined;
    this.ticker?.hide();
    if (this.spinner?.isSpinning) this.spinner.stop();
  };

  warn = (message: string): void => {
    this.clear();
    process.stderr.write(`warning: ${oneLine(message)}\n`);
  };
}
