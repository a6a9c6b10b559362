// Compares mkly with plain LilyPond on generated projects: node test/tools/check-layouts.js [count] [seed]
import { availableParallelism } from 'node:os';
import fc from 'fast-check';
import { checkLayout, layouts } from '../lilypond/layouts.js';
import { programs } from '../lilypond/layouts-here.js';

const [numRuns = 300, seed = 2] = process.argv.slice(2).map(Number);
const queue = fc.sample(layouts(), { numRuns, seed }).values();
const counts = {};

async function checkQueue() {
  for (const layout of queue) {
    const outcome = await checkLayout(layout, programs).catch((error) => {
      console.log(`${JSON.stringify(layout)}\n${error.message}\n`);
      process.exitCode = 1;
      return 'faults';
    });
    counts[outcome] = (counts[outcome] ?? 0) + 1;
  }
}

await Promise.all(Array.from({ length: availableParallelism() }, checkQueue));
console.table(counts);
