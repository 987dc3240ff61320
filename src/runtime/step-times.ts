// With WEBTRAWL_TIMES=1, prints each step's elapsed and processor time. Their ratio shows how many cores it kept busy.

interface Mark {
  readonly step: string;
  readonly elapsed: number;
  readonly processor: number;
}

const isOn = process.env.WEBTRAWL_TIMES === '1';
let last: Mark | undefined;

/** Ends the step before, if this is another. */
export function markStep(stage: string, name: string): void {
  const step = `${stage}: ${name}`;
  if (!isOn || step === last?.step) return;
  const { user, system } = process.cpuUsage();
  const now = { step, elapsed: performance.now(), processor: (user + system) / 1000 };
  const before = last ?? { step: 'start-up', elapsed: 0, processor: 0 };
  const column = (milliseconds: number) => `${milliseconds.toFixed(0).padStart(7)} ms`;
  const times = `${column(now.elapsed - before.elapsed)} elapsed ${column(now.processor - before.processor)} processor`;
  process.stderr.write(`${times}  ${before.step}\n`);
  last = now;
}
