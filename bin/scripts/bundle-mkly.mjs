// Writes the whole program as one executable file.
// Usage: bundle-mkly.mjs [entry] [output], which are src/main.ts and dist/mkly.js unless they are given.
import { chmodSync, mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { ROOT } from './bundle/compile.mjs';
import { joinChunks } from './bundle/join-chunks.mjs';
import { licenceNotices } from './bundle/licence-notices.mjs';
import { splitIntoChunks } from './bundle/split-into-chunks.mjs';

const DIST = join(ROOT, 'dist');
const [entry = join(ROOT, 'src/main.ts'), output = join(DIST, 'mkly.js')] = process.argv.slice(2);

const { chunks, sources } = await splitIntoChunks(resolve(entry));

// With no import, export or global require, Node can take the file for a script or a module, whichever the nearest
// package.json says.
const program = `#!/usr/bin/env node
// mkly, the build command for LilyPond projects. Public domain (Unlicense). Notices of bundled packages are at the end.
if (!process.getBuiltinModule) { console.error('mkly: this Node is too old.\\nInstall Node 20.19 or later.'); process.exit(2); }
${await joinChunks(chunks)}
${licenceNotices(sources)}
`;

mkdirSync(dirname(output), { recursive: true });
writeFileSync(`${output}.new`, program);
chmodSync(`${output}.new`, 0o755);
renameSync(`${output}.new`, output);

if (resolve(output) === join(DIST, 'mkly.js')) {
  // Node starts a script sooner than a module.
  writeFileSync(join(DIST, 'package.json'), '{ "type": "commonjs" }\n');
  // This tells developers, and a test, which source files are loaded when.
  const contents = chunks.map(({ name, isAtStart, sources }) => ({ name, isAtStart, sources }));
  writeFileSync(join(DIST, 'chunks.json'), `${JSON.stringify(contents, null, 2)}\n`);
}
