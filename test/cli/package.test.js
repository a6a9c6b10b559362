import assert from 'node:assert/strict';
import fs from 'node:fs';
import { MKLY, midi, project, ROOT } from '../helpers.js';
import { needsUnix, test } from '../systems.js';
import { assertTypes, bindsBook, codeIn, typed } from './types.js';

const score = {
  'main.ly': midi(),
  'mkly-rules.ts': "export const settings: { projectName: string } = { projectName: 'typed' };",
};
test('the one file works alone, whatever package.json lies near it, and carries its notices', () => {
  needsUnix('executable scripts');
  for (const type of ['module', 'commonjs', undefined]) {
    const p = project({ ...score, 'package.json': JSON.stringify({ type }) });
    fs.copyFileSync(MKLY, p.path('mkly'));
    assert.equal(p.sh('./mkly -q 2>&1'), '');
    assert.deepEqual(p.files(), ['typed.midi']);
  }
  const text = fs.readFileSync(MKLY, 'utf8');
  assert.ok(text.length < 2_000_000);
  for (const name of ['commander', 'execa', 'minimatch', 'simple-git', 'sucrase'])
    assert.match(text, new RegExp(`^${name} \\d`, 'm'));
});

test("the package's types accept the examples and the docs, and catch a misspelt field", () => {
  const examples = ['quartet', 'symphony', 'book', 'songbook'].map((name) =>
    fs.readFileSync(`${ROOT}examples/${name}/mkly-rules.ts`, 'utf8'),
  );
  const named =
    "import type { Context, Rule } from 'mkly'; export const f = ({ built }: Context): Rule => ({ pattern: 'a', run: built });";
  const docs = codeIn('README.md', 'docs/rules.md', 'docs/recipes.md').filter((code) => !bindsBook(code));
  const good = [named, ...examples, ...docs];
  const bad = [
    ...['descripton', 'paralel', 'rnu', 'target', 'runs'].map((field) => typed(`{ pattern: 'a', ${field}: 'x' }`)),
    typed("{ pattern: 'a', run: lilypond('a.ly', { ouput: 'x' }) }"),
    "import type { Settings } from 'mkly'; export const settings: Settings = { projectname: 'x' };",
    "import type { EngravingOptions } from 'mkly'; export type Leaked = EngravingOptions;",
  ];
  assertTypes(good, bad);
});
