// Checks rules modules against the package's types.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { project, ROOT, rules } from '../helpers.js';

/** The blocks of TypeScript in these pages. */
export function codeIn(...pages) {
  const text = pages.map((page) => fs.readFileSync(ROOT + page, 'utf8')).join('');
  return [...text.matchAll(/```ts\n(.*?)```/gs)].map(([, code]) => code);
}

export const bindsBook = (code) => /\bbook\(/.test(code);

export const typed = (list) =>
  `import type { Rules } from 'mkly'; ${rules(list).replace('export default', 'export const rules: Rules =')}`;

/** Each of the `bad` modules must have an error, and none of the `good`. */
export function assertTypes(good, bad) {
  const p = project(
    Object.fromEntries([
      ...good.map((code, index) => [`good${index}.ts`, code]),
      ...bad.map((code, index) => [`bad${index}.ts`, code]),
    ]),
  );
  const { files } = JSON.parse(fs.readFileSync(`${ROOT}package.json`, 'utf8'));
  for (const file of ['package.json', ...files])
    fs.cpSync(ROOT + file, p.path(`node_modules/mkly/${file}`), { recursive: true });
  const flags =
    '--noEmit --strict --module preserve --target es2023 --types node --typeRoots "$FROM/node_modules/@types"';
  const errors = p.sh(`"$FROM/node_modules/.bin/tsc" ${flags} *.ts || true`, { FROM: ROOT });
  assert.deepEqual(
    [...new Set(errors.match(/^\S+\.ts/gm))],
    bad.map((_, index) => `bad${index}.ts`),
    errors,
  );
}
