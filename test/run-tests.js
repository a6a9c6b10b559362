// Runs the test files that are named, or whose names hold an argument, or all.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { isOfMatrix, TEST_FILES } from './test-files.js';

const all = TEST_FILES.filter((file) => !isOfMatrix(file));
const words = process.argv.slice(2);
const isTestFile = (word) => word.endsWith('.test.js') && existsSync(word);
const filesFor = (word) => (isTestFile(word) ? [word] : all.filter((file) => file.includes(word)));

// Given no file, Node would run every script under test/, the tools and the benchmark too.
const unmatched = words.find((word) => filesFor(word).length === 0);
if (unmatched !== undefined) {
  console.error(`No test file has "${unmatched}" in its path.`);
  process.exit(2);
}
const named = new Set(words.flatMap(filesFor));
const args = [
  '--test',
  '--test-reporter=spec',
  `--test-concurrency=${availableParallelism()}`,
  ...(words.length > 0 ? named : all),
];
process.exit(spawnSync(process.execPath, args, { stdio: 'inherit' }).status ?? 1);
