// The Scheme files share one module. Only these tests check their syntax, their Needs and Gives, and docs/hooks.md.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { basename } from 'node:path';
import { describe } from 'node:test';
import { ENGINES, filesBelow, LILYPOND, plainEnv, project, ROOT, SERIES, SINCE_2_24, TUNE } from '../helpers.js';
import { fromSource } from '../quick/from-source.js';
import { test } from '../systems.js';

const SOURCE = `${ROOT}src/`;
const files = filesBelow(SOURCE)
  .filter((file) => file.endsWith('.scm'))
  .map((file) => {
    const text = fs.readFileSync(SOURCE + file, 'utf8');
    const listed = (label) => new RegExp(`^;; ${label}: (.*(\n;;  .*)*)`, 'm').exec(text)?.[1].match(/[^\s;]+/g) ?? [];
    const code = text.replace(/;;.*/g, '');
    const name = basename(file, '.scm');
    return { path: SOURCE + file, name, text, code, needs: listed('Needs'), gives: listed('Gives') };
  });

const features = fs.readdirSync(`${SOURCE}features`);
const needsNewGuile = ({ path }) =>
  /\/(features\/(diff|excerpt|transpose|upgrade)|scheme\/worker)\/|run-idly/.test(path);

function ask(code, env) {
  const options = { env: { ...plainEnv(), ...env }, encoding: 'utf8', stdio: 'pipe' };
  return execFileSync(LILYPOND, ['-s', '-e', `(begin ${code} (flush-all-ports) (primitive-exit 0))`], options);
}

function runScript(script, givenFiles) {
  const FILES = givenFiles.map(({ path }) => path).join(':');
  return ask('(primitive-load (getenv "SCRIPT"))', { FILES, SCRIPT: `${ROOT}test/lilypond/${script}` });
}

const MODULES = `(map resolve-module '((lily) (${SERIES < 24 ? 'scm' : 'lily'} page)
  (${SERIES < 24 ? 'scm' : 'lily'} framework-ps) (oop goops) (ice-9 popen)))`;
const lackedByLilyPond = (names) =>
  ask(`(for-each (lambda (name) (if (not (or-map (lambda (module) (module-variable module name)) ${MODULES}))
    (format #t "~a " name))) '(${names.join(' ')}))`).match(/\S+/g) ?? [];

test('the table lists every procedure that is replaced, and says which LilyPonds lack it', () => {
  const calls =
    /\((?:wrap!|wrap-path!|retire-after-calls!|wrap-in! \([^)]*\)+)\s+('[^\s(]+|'\([^)]*\)|\(if \S+ '[^)]*\))/g;
  const wrapped = files.flatMap(({ name, code }) =>
    [...code.matchAll(calls)]
      .flatMap(([, names]) => names.replace(/^\(if \S+/, '').match(/[^\s'()]+/g))
      .map((procedure) => `${name} ${procedure}`),
  );
  const rows = [...fs.readFileSync(`${ROOT}docs/hooks.md`, 'utf8').matchAll(/^\| (`.*?) \| (.*?) \| .*? \|(.*)\|$/gm)];
  const listed = rows.flatMap(([, procedures, place, lacking]) => {
    const [file, feature] = place.split('/').reverse();
    if (feature && !features.includes(feature)) return [];
    return procedures.match(/[^\s`,]+/g).map((procedure) => ({ procedure, file, lacking }));
  });
  assert.deepEqual(listed.map(({ file, procedure }) => `${file} ${procedure}`).sort(), [...new Set(wrapped)].sort());
  const mayLack = listed.filter(({ lacking }) => lacking.includes(`2.${SERIES}`)).map(({ procedure }) => procedure);
  const loaded = listed.filter(({ file }) => SERIES >= 24 || !['worker', 'hidden-state'].includes(file));
  const lacked = lackedByLilyPond(loaded.map(({ procedure }) => procedure));
  assert.deepEqual(
    lacked.filter((procedure) => !mayLack.includes(procedure)),
    [],
  );
});

/** The files of each `Hooks` that a feature's hooks.ts exports, as an object or from a function. */
async function filesOfFeatures() {
  const modules = features
    .map((name) => `features/${name}/hooks`)
    .filter((name) => fs.existsSync(`${SOURCE}${name}.ts`));
  const exported = await Promise.all(modules.map((name) => fromSource(name)));
  return exported.flatMap(Object.values).map((hooks) => (typeof hooks === 'function' ? hooks({}) : hooks).files);
}

test('every set of files has what its files need, and every file is in a set', async () => {
  const { ESSENTIAL_FILES, USUAL_FILES, WORKER_FILES, PARSING, PROGRESS, SHARED_FILES, SOUND_HOOKS } = await fromSource(
    'lilypond/scheme/loader',
    'lilypond/scheme/hooks',
    'music/hooks',
  );
  const sound = [...Object.values(SHARED_FILES), ...SOUND_HOOKS];
  const added = [WORKER_FILES, PARSING.files, PROGRESS.files, sound, ...(await filesOfFeatures())];
  const nameOf = (text) => files.find((file) => file.text === text).name;
  const sets = [ESSENTIAL_FILES, ...added.map((texts) => [...USUAL_FILES, ...texts])].map((texts) => [
    'lazy-loading',
    ...texts.map(nameOf),
  ]);
  assert.deepEqual([...new Set(sets.flat())].sort(), files.map(({ name }) => name).sort());
  for (const set of sets) {
    for (const { name, needs } of files.filter((file) => set.includes(file.name))) {
      for (const needed of needs)
        assert.ok(set.slice(0, set.indexOf(name)).includes(needed), `${name} needs ${needed}`);
    }
  }
});

test('this LilyPond loads every hook', async () => {
  // Loading is lazy, so a build would not notice malformed code in a procedure that it does not call.
  const loadable = files.filter((file) => SERIES >= 24 || !needsNewGuile(file));
  assert.equal(runScript('expand-all.scm', loadable), '');

  const p = project({ 'main.ly': TUNE });
  for (const args of [...ENGINES.map((engine) => ['--engine', engine]), ...(SERIES < 24 ? [] : [['--bars', '1']])]) {
    assert.doesNotMatch((await p.ok(['-d', ...args])).stderr, /a hook could not be loaded|the warm engine ended/);
  }
});

/** Names that only some versions have, each used behind a check, and those that the engines define. */
const NOT_ALWAYS_THERE = 'ly:output-def-scope-module source-whash token takes-snapshot? changes-folder?'.split(' ');
/** Guile's C code defines these when snapshot.scm asks. */
const OF_PROGRAMS = /^program(\?|-num-free-variables|-free-variable-ref)$/;

// names-in.scm needs Tree-IL, which Guile 1.8 lacks.
describe('the names in the hooks', SINCE_2_24, () => {
  test('no name is defined twice or missing, and each file says what it needs and gives', () => {
    const lines = runScript('names-in.scm', files);
    const names = lines.split('\n').map((line) => line.match(/\S+/g) ?? []);
    const parts = files.map((file, index) => ({ ...file, defines: names[2 * index], uses: names[2 * index + 1] }));
    const defined = parts.flatMap(({ defines }) => defines);
    assert.deepEqual(defined, [...new Set(defined)]);
    const foreign = [...new Set(parts.flatMap(({ uses }) => uses))].filter((name) => !defined.includes(name));
    const missing = lackedByLilyPond(foreign).filter(
      (name) => !NOT_ALWAYS_THERE.includes(name) && !OF_PROGRAMS.test(name),
    );
    assert.deepEqual(missing, []);
    for (const part of parts) {
      const others = parts.filter((other) => other !== part);
      const needs = others.filter(({ defines }) => defines.some((name) => part.uses.includes(name)));
      const gives = part.defines.filter((name) => others.some(({ uses }) => uses.includes(name)));
      // What a shared file gives may be for a feature that has been taken out.
      const isShared = !part.path.startsWith(`${SOURCE}features/`);
      const offered = part.defines.filter((name) => gives.includes(name) || (isShared && part.gives.includes(name)));
      assert.deepEqual([part.name, part.needs, part.gives], [part.name, needs.map(({ name }) => name).sort(), offered]);
    }
  });
});
