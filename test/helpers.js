import assert from 'node:assert/strict';
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join, relative, sep } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { findProgram } from '../bin/scripts/find-programs.mjs';
import { IS_WINDOWS, needsUnix, processesWhere } from './systems.js';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));
export const MKLY = join(ROOT, 'dist/mkly.js');

const base = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'mkly-test-')));
fs.chmodSync(base, 0o755);
process.on('exit', () => fs.rmSync(base, { recursive: true, force: true, maxRetries: 5 }));

/** A copy of the command, alone in a folder, for $PATH. */
export const BIN = join(base, 'bin');
fs.mkdirSync(BIN);
fs.copyFileSync(MKLY, join(BIN, 'mkly'));

/** The LilyPond under test comes first in $PATH, with its tools. */
export const LILYPOND = findProgram(process.env.LILYPOND || 'lilypond');
assert.ok(LILYPOND, 'Install LilyPond, or name its program in LILYPOND.');
/** Upstream's LilyPond brings its own. */
export const GHOSTSCRIPT = findProgram(join(dirname(LILYPOND), '../libexec/gs')) ?? 'gs';
export const VERSION = /\d+\.\d+\.\d+/.exec(execFileSync(LILYPOND, ['--version']))[0];
/** 24 for 2.24.1. */
export const SERIES = Number(VERSION.split('.')[1]);
/** The options of a suite that needs what came with LilyPond 2.24, such as excerpts. */
export const SINCE_2_24 = { skip: SERIES < 24 && 'needs LilyPond 2.24' };
/** Guile 1.8 cannot run the warm one. */
export const ENGINES = SERIES < 24 ? ['plain'] : ['plain', 'warm'];
if (!IS_WINDOWS) fs.symlinkSync(process.execPath, join(BIN, 'node'));

const WINDOWS_VARIABLES = ['SystemRoot', 'windir', 'ComSpec', 'PATHEXT', 'APPDATA', 'LOCALAPPDATA'];

export const ENV = {
  ...(IS_WINDOWS && Object.fromEntries(WINDOWS_VARIABLES.map((name) => [name, process.env[name]]))),
  PATH: [BIN, dirname(LILYPOND), dirname(process.execPath), process.env.PATH].join(delimiter),
  HOME: base,
  LANG: 'C.UTF-8',
  USER: 'test',
  GIT_AUTHOR_NAME: 'test',
  GIT_AUTHOR_EMAIL: 'test@example.org',
  GIT_COMMITTER_NAME: 'test',
  GIT_COMMITTER_EMAIL: 'test@example.org',
};

let byteCodeEnv;

/** The variables for plain LilyPond. Without the one that mkly adds, Debian's takes three seconds to start. */
export function plainEnv() {
  if (!byteCodeEnv) {
    const cwd = project({ 'main.ly': TUNE }).dir;
    const dryRun = execFileSync(process.execPath, [MKLY, '-n'], { cwd, env: { ...process.env, ...ENV } });
    const [, LILYPOND_LIBDIR] = /LILYPOND_LIBDIR=(\S+)/.exec(dryRun) ?? [];
    byteCodeEnv = { ...ENV, LILYPOND_LIBDIR };
  }
  return byteCodeEnv;
}

/** What a current score says. In an unstable series, the syntax changes with every version. */
export const CURRENT = `\\version "${SERIES % 2 ? VERSION : `2.${SERIES}.0`}"`;
export const ly = (body) => `${CURRENT}\n${body}\n`;
export const TUNE = ly("{ c'4 d' e' f' }");
export const WITH_MIDI = ly("\\score { { c'4 d' } \\layout { } \\midi { } }");
export const BROKEN = ly("{ c'4 \\oops d' }");
/** Writes only MIDI, which is the quickest engraving. */
export const midi = (before = '') => ly(`${before}\n\\score { { c'4 } \\midi { } }`);
/** A rules module around a list of rules, with the whole context in scope. */
export const rules = (list, before = '') =>
  `${before}\nexport default (context) => { const { target, options, projectRoot, projectDir, projectName, outputDir, shellPath, lilypond, useDir, vcsCurrentBranch, parent, cwdBase, stem, glob, quote, exec } = context; return [${list}]; };\n`;

/** Skips the test on Windows if this file cannot be written or used there. */
function checkPortable(name, text = '') {
  if (/["*:<>?\\|\n]/.test(name)) needsUnix(`names such as ${JSON.stringify(name)}`);
  if (String(text).startsWith('#!')) needsUnix('shell scripts');
  if (/\((system\*?|open-input-pipe|open-pipe\*?|kill) /.test(text)) needsUnix('Unix commands and signals in a score');
}

/** Windows has other variables for the home folder and the temporary one. */
const forThisSystem = (env) =>
  IS_WINDOWS ? { ...env, USERPROFILE: env.HOME, TEMP: env.TMPDIR, TMP: env.TMPDIR } : env;

function sh(script, options) {
  needsUnix('a POSIX shell');
  return execFileSync('sh', ['-c', script], { encoding: 'utf8', stdio: 'pipe', ...options });
}

/** A fresh folder with these files, and ways to work in it. */
export function project(files = {}, name = 'song') {
  checkPortable(name);
  const home = fs.mkdtempSync(join(base, 'p'));
  fs.chmodSync(home, 0o755);
  const dir = join(home, name);
  const temp = join(home, 'tmp');
  fs.mkdirSync(dir, { recursive: true });
  fs.mkdirSync(temp);
  const path = (file) => join(dir, file);
  const self = {
    dir,
    temp,
    path,
    has: (file) => fs.existsSync(path(file)),
    read: (file) => fs.readFileSync(path(file), 'utf8'),
    lines: (file) => (self.has(file) ? self.read(file).split('\n').filter(Boolean) : []),
    write(more) {
      for (const [file, text] of Object.entries(more)) {
        checkPortable(file, text);
        fs.mkdirSync(dirname(path(file)), { recursive: true });
        fs.writeFileSync(path(file), text, { mode: String(text).startsWith('#!') ? 0o755 : 0o644 });
      }
    },
    /** The files below a folder, hidden ones too. */
    files: (folder = 'output') => filesBelow(path(folder)),
    sh: (script, env) =>
      sh(script, { cwd: dir, env: { ...(script.includes('lilypond -') ? plainEnv() : ENV), ...env } }),
    start(args = [], { env, cwd = '.', program = join(BIN, 'mkly'), ...options } = {}) {
      const child = spawn(process.execPath, [program, ...args], {
        cwd: path(cwd),
        env: forThisSystem({ ...ENV, TMPDIR: temp, ...env }),
        timeout: 180_000,
        ...options,
      });
      const run = { child, stdout: '', stderr: '' };
      for (const stream of ['stdout', 'stderr'])
        child[stream]?.setEncoding('utf8').on('data', (text) => (run[stream] += text));
      run.done = new Promise((resolve) => child.on('close', (status) => resolve(Object.assign(run, { status }))));
      return run;
    },
    run: (args, options) => self.start(args, options).done,
    async ok(args, options) {
      const run = await self.run(args, options);
      assert.equal(run.status, 0, run.stderr);
      return run;
    },
    /** Runs a command line that must end with this status and a message, and never a stack trace. */
    async fails(status, args, message, options) {
      const run = await self.run(args, options);
      assert.equal(run.status, status, run.stdout + run.stderr);
      if (typeof message === 'string') assert.equal(run.stderr, `${message}\n`);
      else assert.match(run.stderr, message);
      assert.doesNotMatch(run.stderr, /^\s+at .*:\d+/m);
      return run;
    },
    json: async (args = [], options) => JSON.parse((await self.run(['--json', ...args], options)).stdout),
    /** What a dry run would engrave, as "input > output" from where mkly starts. */
    async plan(args = [], options) {
      const { stdout } = await self.ok(['-n', ...args], options);
      const fake = `cd() { at=$1; }; mkdir() { :; }; show() { while [ $# -gt 3 ]; do shift; done; printf '%s\\0' "$at/$3" "$at/$2"; }`;
      const script = stdout.replaceAll(/\S*\/lilypond -/g, 'show -');
      const paths = sh(`${fake}\n${script}`).split('\0').slice(0, -1);
      return paths.flatMap((each, index) =>
        index % 2 ? [] : [`${relative(dir, each)} > ${relative(dir, paths[index + 1])}`],
      );
    },
    /** The living processes that were started for this project. */
    processes: () => processesWhere((text) => text.includes(`TMPDIR=${temp}`)),
    scratch: () =>
      [dir, path('output'), temp]
        .filter(fs.existsSync)
        .flatMap((each) => fs.readdirSync(each).filter((name) => each === temp || name.startsWith('.mkly'))),
  };
  self.write(files);
  return self;
}

export function filesBelow(dir) {
  if (!fs.existsSync(dir)) return [];
  const names = fs.readdirSync(dir, { recursive: true });
  const files = names.filter((name) => !fs.lstatSync(join(dir, name)).isDirectory());
  return files.map((file) => file.replaceAll(sep, '/')).sort();
}

/** Ends a run as Ctrl-C does, and asserts that nothing is left of it. On Windows, a test can only kill it. */
export async function interrupt(p, run) {
  if (IS_WINDOWS) {
    spawnSync('taskkill', ['/pid', String(run.child.pid), '/t', '/f']);
    run.child.kill();
    await run.done;
    return;
  }
  run.child.kill('SIGINT');
  assert.equal((await run.done).status, 130, run.stderr);
  assert.deepEqual([p.processes(), p.scratch()], [[], []]);
}

export async function until(condition, what = String(condition)) {
  for (const began = Date.now(); !(await condition()); await sleep(20)) {
    assert.ok(Date.now() - began < 60_000, `waited in vain for ${typeof what === 'function' ? what() : what}`);
  }
}

export const pdfText = (file) => execFileSync('pdftotext', ['-eol', 'unix', file, '-'], { encoding: 'utf8' });
export const pdfInfo = (file, ...flags) =>
  execFileSync('pdfinfo', [...flags, file], { encoding: 'utf8', maxBuffer: 2 ** 30 });

/** Equal for PDFs with the same pixels, and for other files with the same bytes. */
export function fingerprint(file) {
  const bytes = file.endsWith('.pdf')
    ? execFileSync('pdftoppm', ['-r', '100', file], { maxBuffer: 2 ** 30 })
    : fs.readFileSync(file);
  return createHash('sha256').update(bytes).digest('hex');
}

/** A real terminal, in which `command` runs. */
export function terminal(t, p, command, env = {}) {
  const tmux = (...args) =>
    execFileSync('tmux', ['-u', '-f', '/dev/null', '-S', `${p.dir}.tmux`, ...args], {
      env: { ...ENV, TMPDIR: p.temp, ...env },
      encoding: 'utf8',
    });
  tmux('new-session', '-d', '-x', '120', '-y', '40', '-c', p.dir, command);
  t.after(() => tmux('kill-server'));
  const screen = (...flags) => tmux('capture-pane', '-p', ...flags);
  return {
    screen,
    type: (text) => tmux('send-keys', '-l', '--', text),
    press: (...keys) => tmux('send-keys', ...keys),
    shows: (pattern) =>
      until(
        () => pattern.test(screen()),
        () => `${pattern} in\n${screen()}`,
      ),
  };
}

/** A score that a project must build for `assertNothingRuns` to work. */
export const MARKER = 'part-marker.ly';

/** A busy machine may pause between two writes, and a watch would rightly start a build in between. */
function whileStopped(child, action) {
  if (IS_WINDOWS) return action();
  child.kill('SIGSTOP');
  try {
    return action();
  } finally {
    child.kill('SIGCONT');
  }
}

/**
 * A running `mkly --watch`, which must end cleanly when the test does. From now on, the files of one `p.write` reach it
 * together.
 */
export function watch(t, p, args = [], env = {}) {
  const run = p.start(['--watch', '--json', '-j2', ...args], { env: { HOME: p.path('..'), ...env } });
  t.after(() => interrupt(p, run));
  const { write } = p;
  p.write = (...saves) => whileStopped(run.child, () => saves.forEach(write));
  const builds = () => run.stdout.split('\n').slice(0, -1);
  let [seenBuilds, seenRuns] = [0, 0];
  return {
    run,
    /** Waits for the next build, and returns it with the names that its jobs logged in ../ran. */
    async next() {
      await until(
        () => builds().length > seenBuilds,
        () => `a build\n${run.stderr}`,
      );
      const ran = p.lines('../ran').slice(seenRuns).sort();
      seenRuns += ran.length;
      return { ...JSON.parse(builds()[seenBuilds++]), ran };
    },
    /**
     * Asserts that the changes so far start no job. It saves the project's MARKER score and waits for that build:
     * mkly cannot see this save without seeing the earlier changes, so any job that they start has run by then.
     */
    async assertNothingRuns() {
      p.write({ [MARKER]: midi(`#(system "echo marker >> ${p.path('../ran')}") % ${seenBuilds}`) });
      assert.deepEqual((await this.next()).ran, ['marker']);
    },
  };
}
