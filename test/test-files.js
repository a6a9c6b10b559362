// Node 20 takes no globs, and later ones take no folder, so the runners list the files.
import { readdirSync } from 'node:fs';

export const TEST_FILES = readdirSync('test', { recursive: true })
  .filter((name) => name.endsWith('.test.js'))
  .map((name) => `test/${name.replaceAll('\\', '/')}`)
  .sort();

/** A file in a folder named matrix needs more than npm test does. */
export const isOfMatrix = (file) => file.includes('/matrix/');
