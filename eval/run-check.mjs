// Runs one file of checks/ in this process, and sends its counts to eval/run.mjs.
// A check's default export gets `expect(label, seen, { atLeast | atMost | equals })`.
import { skipped, withData } from './support.mjs';

const name = process.argv[2];
const counts = { passed: 0, failed: 0 };

function expect(label, seen, bounds) {
  const holds = {
    atLeast: (bound) => seen >= bound,
    atMost: (bound) => seen <= bound,
    equals: (bound) => seen === bound,
  };
  const entries = Object.entries(bounds);
  const passed = entries.length > 0 && entries.every(([kind, bound]) => holds[kind](bound));
  const wanted = entries.map(
    ([kind, bound]) => `${kind.replace(/[LM]/, (letter) => ` ${letter.toLowerCase()}`)} ${bound}`,
  );
  counts[passed ? 'passed' : 'failed']++;
  console.log(`  ${passed ? 'ok  ' : 'FAIL'} ${label}: ${seen} (${wanted.join(', ')})`);
}

try {
  await withData(name, async () => (await import(`./checks/${name}.mjs`)).default(expect));
} catch (error) {
  counts.failed++;
  console.log(`  FAIL ${error.message}`);
}
process.send({ ...counts, skipped: skipped.length }, () => process.disconnect());
