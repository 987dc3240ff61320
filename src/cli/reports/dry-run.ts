import { sizeAtLeast } from '../../core/memory-budget.js';
import type { DryRun } from '../../job/dry-run.js';
import type { Estimate } from '../../job/estimate.js';
import { bytes, count, table } from '../format.js';
import { paragraphs } from '../paragraphs.js';

function estimateLines({ pages, links, guessed, memoryBytes, budgetBytes, diskBytes, freeDiskBytes }: Estimate) {
  const shown = (value: number) => count(guessed ? Number(value.toPrecision(2)) : value);
  const budget = `${count(budgetBytes / 2 ** 20)}M`;
  return [
    `${guessed ? 'Going by the size of the inputs, about ' : ''}${shown(pages)} pages and ${shown(links)} links`,
    `Memory: at least ${sizeAtLeast(memoryBytes)}; the budget is ${memoryBytes > budgetBytes ? 'only ' : ''}${budget}`,
    `Disk: about ${bytes(diskBytes)} at the peak; ${diskBytes > freeDiskBytes ? 'only ' : ''}${bytes(freeDiskBytes)} is free`,
  ];
}

export const dryRunLines = ({ steps, drops, estimate }: DryRun): string[] =>
  paragraphs(
    table([
      ...steps.map(({ step, runs, reason }) => [runs ? 'run' : 'skip', step, reason]),
      ...drops.map((stage) => ['drop', stage, 'what it was made from is redone, and this job does not make it']),
    ]),
    estimate ? estimateLines(estimate) : [],
  );
