// Runs the test files that are named, or whose names hold an argument, or all.
// Node 20 takes no globs, and later ones take no folder.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';

const all = readdirSync('test', { recursive: true })
  .filter((name) => name.endsWith('.test.js') && !name.includes('matrix'))
  .map((name) => `test/${name}`)
  .sort();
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
const args = ['--test', '--test-reporter=spec', '--test-concurrency=2', ...(words.length > 0 ? named : all)];
process.exit(spawnSync(process.execPath, args, { stdio: 'inherit' }).status ?? 1);
