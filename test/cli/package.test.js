import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { test } from 'node:test';
import { shownPdf } from '../features/preview/previewing.js';
import { ENV, ly, MKLY, midi, project, ROOT, rules, until } from '../helpers.js';

const score = {
  'main.ly': midi(),
  'mkly-rules.ts': "export const settings: { projectName: string } = { projectName: 'typed' };",
};
// npm needs the user's own settings and cache, but not those of the npm that runs these tests.
const npmEnv = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^npm_(package|lifecycle|command|config_(call|package|(local_)?prefix))/.test(name),
  ),
);

/** A Git repository of this checkout as it is now, with nothing built or installed. */
function source() {
  const p = project({}, 'mkly');
  p.sh(
    '(cd "$FROM" && tar -c --exclude=node_modules --exclude=dist --exclude=.git .) | tar -x && git init -b main && git add . && git commit -m x',
    { FROM: ROOT },
  );
  return p.dir;
}

test('the one file works alone, whatever package.json lies near it, and carries its notices', () => {
  for (const type of ['module', 'commonjs', undefined]) {
    const p = project({ ...score, 'package.json': JSON.stringify({ type }) });
    fs.copyFileSync(MKLY, p.path('mkly'));
    assert.equal(p.sh('./mkly -q 2>&1'), '');
    assert.deepEqual(p.files(), ['typed.midi']);
  }
  const text = fs.readFileSync(MKLY, 'utf8');
  assert.ok(text.length < 1_600_000);
  for (const name of '@cantoo/pdf-lib commander execa launch-editor midi-file minimatch pdfjs-dist simple-git sucrase'.split(
    ' ',
  ))
    assert.match(text, new RegExp(`^${name} \\d`, 'm'));
});

// Each installs mkly, and names the command that then starts it.
const INSTALLS = {
  'the tarball, globally': [
    'npm pack "$SOURCE" && npm install -g --prefix ../global ./mkly-*.tgz',
    '../global/bin/mkly',
  ],
  'a Git URL, globally': [
    'npm install -g --prefix ../global --install-links --allow-git=all "git+file://$SOURCE"',
    '../global/bin/mkly',
  ],
  'a Git URL, in a project': [
    'echo {} > package.json && npm install -D --allow-git=all "git+file://$SOURCE"',
    'npx --no -- mkly',
  ],
  'the single file': ['(cd "$SOURCE" && npm run build) && cp "$SOURCE/dist/mkly.js" ../mkly', '../mkly'],
};

for (const [name, [install, mkly]] of Object.entries(INSTALLS)) {
  test(`it installs from ${name}`, async () => {
    const p = project({
      'scores/air.ly': ly('\\include "notes.ily"'),
      'lib/notes.ily': '{ c1 d1 }',
      'mkly-rules.ts': score['mkly-rules.ts'],
    });
    const env = { ...npmEnv, SOURCE: source(), npm_config_prefer_offline: 'true', npm_config_audit: 'false' };
    p.sh(`${install} && ${mkly} && ${mkly} --bars 2 && ${mkly} --book`, env);
    assert.deepEqual(p.files(), ['typed-air-excerpt.pdf', 'typed-air.pdf', 'typed-book.pdf']);

    const options = { cwd: p.dir, env: { ...ENV, ...env, BROWSER: 'none' }, detached: true };
    const child = spawn('sh', ['-c', `${mkly} --preview`], options);
    let said = '';
    child.stdout.on('data', (text) => (said += text));
    try {
      await until(
        () => /1 built/.test(said),
        () => said,
      );
      const [address] = /^http:\S+/m.exec(said);
      const get = async (name) => (await fetch(address + name)).text();
      const book = await shownPdf(address);
      assert.match(await get(book.url), /^%PDF/);
      assert.match(await get(book.cleanUrl), /^%PDF/);
      assert.equal(JSON.parse(await get(book.soundUrl)).movements[0].notes.length, 2);
      assert.match(await get('page.js'), /textedit/);
    } finally {
      process.kill(-child.pid, 'SIGINT');
      await once(child, 'close');
    }
  });
}

test("the package's types accept the examples and the docs, and catch a misspelt field", () => {
  const pages = ['README.md', 'docs/rules.md', 'docs/recipes.md', 'docs/books.md']
    .map((page) => fs.readFileSync(ROOT + page, 'utf8'))
    .join('');
  const examples = ['quartet', 'symphony', 'book', 'songbook'].map((name) =>
    fs.readFileSync(`${ROOT}examples/${name}/mkly-rules.ts`, 'utf8'),
  );
  const named =
    "import type { Context, Rule } from 'mkly'; export const f = ({ built }: Context): Rule => ({ pattern: 'a', run: built });";
  const good = [named, ...examples, ...[...pages.matchAll(/```ts\n(.*?)```/gs)].map(([, code]) => code)];
  const typed = (list) =>
    `import type { Rules } from 'mkly'; ${rules(list).replace('export default', 'export const rules: Rules =')}`;
  const bad = [
    ...['descripton', 'paralel', 'rnu', 'target', 'runs'].map((field) => typed(`{ pattern: 'a', ${field}: 'x' }`)),
    typed("{ pattern: 'a', run: lilypond('a.ly', { ouput: 'x' }) }"),
    typed("{ pattern: 'a', run: context.book(['a.ly'], { titel: 'x' }) }"),
    "import type { Settings } from 'mkly'; export const settings: Settings = { projectname: 'x' };",
    "import type { EngravingOptions } from 'mkly'; export type Leaked = EngravingOptions;",
  ];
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
});
