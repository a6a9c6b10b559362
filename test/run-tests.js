// Runs the test files that are named, or whose names hold an argument, or all.
// Node 20 takes no globs, and later ones take no folder.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';

const all = readdirSync('test', { recursive: true })
  .filter((name) => name.endsWith('.test.js') && !name.startsWith('matrix'))
  .map((name) => `test/${name}`)
  .sort();
const words = process.argv.slice(2);
const named = words.flatMap((word) => (word.endsWith('.js') ? word : all.filter((file) => file.includes(word))));
const args = ['--test', '--test-reporter=spec', '--test-concurrency=2', ...(words.length > 0 ? named : all)];
process.exit(spawnSync(process.execPath, args, { stdio: 'inherit' }).status ?? 1);
