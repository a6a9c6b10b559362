// Measures every figure in docs/performance.md, which also says how to run it.
import { execFile, execFileSync, spawn, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { parseArgs, promisify } from 'node:util';
import { windowsPrograms } from '../matrix/downloads.js';
import { previewing } from './previewing.js';
import { measurePeakMemory, raceInRounds, timed } from './stopwatch.js';

const { values, positionals } = parseArgs({
  options: {
    rounds: { type: 'string', default: '5' },
    only: { type: 'string', default: '' },
    excerpts: { type: 'string' },
    sample: { type: 'string', default: '30' },
    // Another build of mkly, such as the last release, to compare with this one.
    against: { type: 'string' },
  },
  allowPositionals: true,
});
const MKLY = [process.execPath, fileURLToPath(new URL('../../dist/mkly.js', import.meta.url))];
const fromCaller = (path) => resolve(process.env.INIT_CWD ?? '.', path);
const OTHER_MKLY = values.against && [process.execPath, fromCaller(values.against)];
const LILYPOND = process.env.LILYPOND ?? 'lilypond';
const lilypondVersion = String(execFileSync(LILYPOND, ['--version'])).split('\n')[0];
const series = Number(/\.(\d+)\./.exec(lilypondVersion)[1]);
const base = fs.mkdtempSync(join(tmpdir(), 'mkly-bench-'));
process.on('exit', () => fs.rmSync(base, { recursive: true, force: true }));
// Extra certificates slow every start of Node, which would make the ratio to `node -e 0` look too good.
delete process.env.NODE_EXTRA_CA_CERTS;

function folder(name, files) {
  for (const [file, text] of Object.entries(files)) {
    fs.mkdirSync(dirname(join(base, name, file)), { recursive: true });
    fs.writeFileSync(join(base, name, file), text);
  }
  return join(base, name);
}

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const many = (count, entry) => Object.fromEntries(times(count, entry));
const ly = (body) => `\\version "2.${series}.0"\n${body}\n`;

/** Different music for each seed, with beams, slurs and dynamics. */
function music(seed, bars) {
  const note = (bar, beat) =>
    ["c'", "d'", "e'", "f'", "g'", "a'", "b'", "c''"][(seed * 3 + bar * 5 + beat * (1 + (bar % 3))) % 8];
  const bar = (n) =>
    `${note(n, 0)}4${n % 8 ? '' : '\\mf'} ${note(n, 1)}8( ${note(n, 2)}) ${note(n, 3)}4-. ${note(n, 4)}8 ${note(n, 5)} |`;
  return `{ ${Array.from({ length: bars }, (_, n) => bar(n)).join('\n')} }`;
}

const tune = (seed) =>
  ly(`\\header { title = "Tune ${seed}" }\n\\score { ${music(seed, 16)} \\layout { } \\midi { } }`);
const orchestra = (seed, bars) =>
  `\\score { << ${times(12, (staff) => `\\new Staff ${music(seed + staff, bars)}`).join('\n')} >> }`;
const letter = (index) => String.fromCharCode(65 + index);

const tunes = folder(
  'tunes',
  many(30, (index) => [`part-${index}.ly`, tune(index)]),
);
const libdir = /LILYPOND_LIBDIR=(\S+)/.exec(execFileSync(MKLY[0], [MKLY[1], '-n'], { cwd: tunes }))?.[1];
const byteCodeEnv = libdir ? { LILYPOND_LIBDIR: libdir } : {};

const race = (title, contenders, rounds = Number(values.rounds)) => raceInRounds(title, contenders, rounds);

/** The contender that `--against` adds, if any. */
const otherMkly = (dir, args) => OTHER_MKLY && { 'the other mkly': timed(dir, [...OTHER_MKLY, ...args]) };

function raceBuilds(title, dir, targets, more = {}, only = undefined) {
  const everyFile = fs.readdirSync(dir, { recursive: true }).filter((file) => file.endsWith('.ly'));
  const files = targets.length > 0 ? targets : everyFile;
  const forMake = (file) => `'${file.replaceAll("'", "'\\''").replaceAll('$', '$$$$')}'`;
  const rule = (file, index) => `${index}:\n\t${LILYPOND} -s -dno-point-and-click -o made/${index} ${forMake(file)}\n`;
  fs.writeFileSync(
    join(dir, 'Makefile'),
    `all: ${files.map((_, index) => index).join(' ')}\n${files.map(rule).join('')}`,
  );
  fs.mkdirSync(join(dir, 'made'), { recursive: true });
  const batch = [
    LILYPOND,
    '-s',
    '-dno-point-and-click',
    '-djob-count=2',
    '-o',
    join(dir, 'made'),
    ...files.map((file) => join(dir, file)),
  ];
  const contenders = Object.entries({
    mkly: timed(dir, [...MKLY, '-j2', ...targets]),
    'mkly --engine plain': timed(dir, [...MKLY, '-j2', '--engine', 'plain', ...targets]),
    'make -j2': timed(dir, ['make', '-j2'], byteCodeEnv),
    '-djob-count=2': timed(dir, batch, byteCodeEnv),
    ...(libdir && { 'make -j2, without byte-code': timed(dir, ['make', '-j2']) }),
    ...more,
  });
  const chosen = contenders.filter(([name]) => only?.includes(name) ?? true);
  return race(title, { ...Object.fromEntries(chosen), ...otherMkly(dir, ['-j2', ...targets]) });
}

function copyOf(given, purpose = 'real') {
  const dir = join(base, purpose, basename(given));
  fs.cpSync(fromCaller(given), dir, { recursive: true });
  execFileSync('chmod', ['-R', 'u+w', dir]);
  return dir;
}

/** `save` adds a space to a line, and gives the time until the new PDF is in place. */
async function watching(dir, args, file, line, mkly = MKLY) {
  const child = spawn(mkly[0], [mkly[1], '--json', ...args], { cwd: dir, stdio: ['ignore', 'pipe', 'ignore'] });
  const built = () => new Promise((done) => child.stdout.once('data', done));
  await built();
  async function save() {
    const lines = fs.readFileSync(join(dir, file), 'utf8').split('\n');
    const began = performance.now();
    fs.writeFileSync(join(dir, file), lines.with(line - 1, ` ${lines[line - 1]}`).join('\n'));
    if (JSON.parse(await built()).jobs[0].outputs.length === 0) throw new Error('the save was not built');
    const taken = performance.now() - began;
    // What a worker does after a score must not slow the next contender.
    await sleep(500);
    return taken;
  }
  return { save, stop: () => child.kill() };
}

function raceOne(title, dir, rounds) {
  const alone = timed(dir, [LILYPOND, '-s', '-dno-point-and-click', 'main.ly'], byteCodeEnv);
  return race(title, { lilypond: alone, mkly: timed(dir, MKLY), ...otherMkly(dir, []) }, rounds);
}

/** Plain LilyPond fails on a score for a later patch level, which mkly builds. */
function lowerPatchLevels(dir) {
  for (const name of fs.readdirSync(dir, { recursive: true }).filter((file) => /\.i?ly$/.test(file))) {
    const text = fs.readFileSync(join(dir, name), 'latin1');
    fs.writeFileSync(join(dir, name), text.replace(/(\\version "2\.2[46])\.\d+/, '$1.0'), 'latin1');
  }
}

/** An evenly spaced sample of a collection, upgraded, without scores that fail or that build only with mkly. */
function sampleThatBuilds(dir) {
  const ask = (...args) => spawnSync(MKLY[0], [MKLY[1], ...args], { cwd: dir, maxBuffer: 2 ** 30 }).stdout;
  const all = JSON.parse(ask('--list', '--json')).targets.filter(({ description }) => description === 'a score');
  const size = Math.min(all.length, Number(values.sample));
  const sample = times(size, (index) => `./${all[Math.floor((index * all.length) / size)].name}`);
  if (series > 24) ask('--upgrade', ...sample);
  const { jobs } = JSON.parse(ask('--json', ...sample));
  const needsHelp = ({ diagnostics }) => diagnostics.some(({ message }) => /includePaths|workDir/.test(message));
  return jobs.filter((job) => job.status === 'ok' && !needsHelp(job)).map((job) => `./${join(job.dir, job.target)}`);
}

const BENCHMARKS = {
  parts() {
    const dir = folder('parts', {
      'music.ily': times(12, (index) => `voice${letter(index)} = ${music(index, 64)}`).join('\n'),
      'main.ly': ly(`\\include "music.ily"\n#(set-global-staff-size 14)
        \\score { << ${times(12, (index) => `\\new Staff \\voice${letter(index)}`).join(' ')} >> \\layout { } \\midi { } }`),
      ...many(12, (index) => [`part-${index}.ly`, ly(`\\include "music.ily"\n\\new Staff \\voice${letter(index)}`)]),
    });
    return raceBuilds('A 12-staff score and its 12 parts, 64 bars', dir, []);
  },

  tunes() {
    const cairo = { 'mkly with Cairo': timed(tunes, [...MKLY, '-j2', '--', '-dbackend=cairo']) };
    return raceBuilds('30 tunes of 16 bars', tunes, [], series >= 25 ? cairo : {});
  },

  warnings() {
    const warned = (index) => tune(index).replace('\\score { {', "\\score { { \\override Stem #'thickness = #1.3");
    const dir = folder(
      'warnings',
      many(30, (index) => [`part-${index}.ly`, warned(index)]),
    );
    return race('30 tunes, without and with a harmless warning each', {
      without: timed(tunes, [...MKLY, '-j2']),
      with: timed(dir, [...MKLY, '-j2']),
      ...otherMkly(dir, ['-j2']),
    });
  },

  async leaks() {
    for (const [name, code] of Object.entries({
      'retire their worker': '#(setenv "EDITION" "first")',
      'set! paper-alist': `#(set! paper-alist (acons "own" '(cons (* 200 mm) (* 280 mm)) paper-alist))`,
    })) {
      const scores = many(30, (index) => [`part-${index}.ly`, `\\include "style.ily"\n${tune(index)}`]);
      const dir = folder(name.split(' ')[0].replace('!', ''), { ...scores, 'style.ily': code });
      await raceBuilds(`30 tunes that each ${name}`, dir, [], {}, ['mkly', 'make -j2']);
    }
  },

  async 'real-book'() {
    for (const given of positionals) {
      const dir = copyOf(given, 'book');
      lowerPatchLevels(dir);
      const scores = sampleThatBuilds(dir);
      await race(`Binding ${scores.length} scores of ${basename(given)}`, {
        mkly: timed(dir, [...MKLY, '-j2', ...scores]),
        'mkly --book': timed(dir, [...MKLY, '-j2', '--book', ...scores]),
      });
    }
  },

  async 'large-book'() {
    for (const count of [150, 1500]) {
      const files = many(count, (index) => [
        `${index}.ly`,
        ly(`\\header { title = "Tune ${index}" } ${music(index, 4)}`),
      ]);
      const dir = folder(`book-${count}`, files);
      const stopMeasuring = measurePeakMemory();
      const began = performance.now();
      await promisify(execFile)(MKLY[0], [MKLY[1], '-j2', '-q', '--book'], { cwd: dir });
      console.log(`\nBinding ${count} short tunes: ${((performance.now() - began) / 1000).toFixed(1)} s`);
      console.log(`  peak memory: ${stopMeasuring()}`);
    }
  },

  async wine() {
    const { WINEPREFIX, WINDOWS_NODE, WINDOWS_LILYPOND } = windowsPrograms();
    const env = { WINEPREFIX, WINEDEBUG: '-all', LILYPOND: `Z:${WINDOWS_LILYPOND}/bin/lilypond.exe` };
    const dir = folder(
      'wine',
      many(20, (index) => [`part-${index}.ly`, tune(index)]),
    );
    // Under Wine, Node cannot write to a pipe from outside.
    const mkly = (...args) =>
      timed(dir, ['sh', '-c', 'wine "$@" >log 2>&1', 'sh', WINDOWS_NODE, `Z:${MKLY[1]}`, '-j2', ...args], env);
    const server = (flag) => spawnSync('wineserver', [flag], { env: { ...process.env, ...env }, stdio: 'ignore' });
    server('-p');
    mkly('-n')();
    await race('20 tunes under Wine, with 2.24.3', {
      mkly: mkly(),
      'mkly --engine plain': mkly('--engine', 'plain'),
    }).finally(() => server('-k'));
  },

  short: () => raceOne('One tune of 16 bars', folder('short', { 'main.ly': tune(0) }), 5 * values.rounds),

  long() {
    const movement = (number) => `\\bookpart { ${orchestra(number, 64)} }`;
    const text = ly(`#(set-global-staff-size 16)\n${times(12, movement).join('\n')}`);
    return raceOne('One score of 12 staves, 12 movements of 64 bars', folder('long', { 'main.ly': text }));
  },

  async watch() {
    const dir = folder('watch', { 'part-a.ly': tune(0) });
    const lilypond = timed(
      dir,
      [LILYPOND, '-s', '-dno-point-and-click', '-o', 'output/alone', 'part-a.ly'],
      byteCodeEnv,
    );
    const { save, stop } = await watching(dir, ['--watch'], 'part-a.ly', 1);
    const otherDir = folder('other-watch', { 'part-a.ly': tune(0) });
    const other = OTHER_MKLY && (await watching(otherDir, ['--watch'], 'part-a.ly', 1, OTHER_MKLY));
    const contenders = { lilypond, 'mkly --watch': save, ...(other && { 'the other mkly': other.save }) };
    await race('Save to new PDF, one short part', contenders, 3 * values.rounds);
    stop();
    other?.stop();
  },

  async preview() {
    const dir = folder('preview', { 'main.ly': tune(0) });
    const lilypond = timed(dir, [LILYPOND, '-s', '-o', join(base, 'alone'), 'main.ly'], byteCodeEnv);
    const { save, megabytes, stop } = await previewing(MKLY, dir, [], 'main.ly', 5);
    const otherDir = folder('other-preview', { 'main.ly': tune(0) });
    const other = OTHER_MKLY && (await previewing(OTHER_MKLY, otherDir, [], 'main.ly', 5));
    const contenders = { lilypond, 'mkly --preview': save, ...(other && { 'the other mkly': other.save }) };
    await race('Save to new pixels, one tune', contenders, 3 * values.rounds);
    await other?.stop();
    console.log(`  memory: ${await megabytes()}`);
    for (let count = 0; count < 200; count++) await save();
    console.log(`  200 saves later: ${await megabytes()}`);
    await stop();
  },

  async excerpt() {
    const dir = folder('excerpt', { 'main.ly': ly(`#(set-global-staff-size 14)\n${orchestra(0, 1000)}`) });
    const measured = (name, words) => timed(dir, ['time', '-f', '%M', '-o', `${name}.kB`, ...words], byteCodeEnv);
    await race('The last 8 bars of 12 staves and 1,000 bars', {
      'mkly --bars': measured('mkly', [...MKLY, '--bars', '993-1000']),
      lilypond: measured('lilypond', [LILYPOND, '-s', '-dno-point-and-click', 'main.ly']),
    });
    const megabytes = (name) => (fs.readFileSync(join(dir, `${name}.kB`), 'utf8') / 1024).toFixed(0);
    console.log(`  peak memory: ${megabytes('mkly')} MB against ${megabytes('lilypond')} MB`);
  },

  async 'real-edit'() {
    if (!values.excerpts || !OTHER_MKLY) return;
    const [given, score, , file, line, library] = values.excerpts.split(',');
    const args = ['--follow', score, '--', ...(library ? ['-I', fromCaller(library)] : [])];
    const ours = await watching(copyOf(given, 'edit'), args, file, Number(line));
    const other = await watching(copyOf(given, 'other-edit'), args, file, Number(line), OTHER_MKLY);
    const contenders = { mkly: ours.save, 'the other mkly': other.save };
    await race(`The first edit to ${file}, under --follow`, contenders, 1);
    await race('Later edits', contenders);
    ours.stop();
    other.stop();
  },

  async 'real-excerpt'() {
    if (!values.excerpts) return;
    const [given, score, bars, file, line, library] = values.excerpts.split(',');
    const dir = copyOf(given);
    const args = library ? ['-I', fromCaller(library)] : [];
    const following = await watching(copyOf(given, 'follow'), ['--follow', score, '--', ...args], file, Number(line));
    const preview = await previewing(MKLY, copyOf(given, 'preview'), [score, '--', ...args], file, Number(line));
    await race(`Excerpts of ${score}`, {
      lilypond: timed(
        dir,
        [LILYPOND, '-s', '-dno-point-and-click', '-o', join(base, 'alone'), ...args, score],
        byteCodeEnv,
      ),
      [`mkly --bars ${bars}`]: timed(dir, [...MKLY, '--bars', bars, score, '--', ...args]),
      'mkly --follow, from the save': following.save,
      'mkly --preview, to pixels': preview.save,
    });
    following.stop();
    await preview.stop();
  },

  finding() {
    const tunes = (count) =>
      many(count, (index) => [`${index % 50}/tune-${index}.ly`, `${tune(index)}\\include "../style.ily"`]);
    const [few, lots] = [600, 6000].map((count) => folder(`find-${count}`, { ...tunes(count), 'style.ily': '' }));
    return race('Finding the scores, and listing them', {
      '600 files': timed(few, [...MKLY, '--list']),
      '6,000 files': timed(lots, [...MKLY, '--list']),
      ...otherMkly(lots, ['--list']),
    });
  },

  start() {
    const dir = folder('start', { 'main.ly': '', ...many(4, (index) => [`part-${index}.ly`, '']) });
    execFileSync('git', ['init', '-q'], { cwd: dir });
    const contenders = { 'node -e 0': timed(dir, [MKLY[0], '-e', '0']), 'mkly -n': timed(dir, [...MKLY, '-n']) };
    return race('A dry run in a Git project', { ...contenders, ...otherMkly(dir, ['-n']) }, 9 * values.rounds);
  },

  async planning() {
    const [few, lots] = [1000, 10_000].map((count) =>
      folder(
        `plan-${count}`,
        many(count, (index) => [`part-${index}.ly`, '']),
      ),
    );
    await race('Planning', {
      '1,000 parts': timed(few, [...MKLY, '-n']),
      '10,000 parts': timed(lots, [...MKLY, '-n']),
      ...otherMkly(lots, ['-n']),
    });
    const probe = join(
      folder('probe', { 'rss.cjs': "process.on('exit', () => console.error(process.resourceUsage().maxRSS))" }),
      'rss.cjs',
    );
    const { stderr } = spawnSync(MKLY[0], ['-r', probe, MKLY[1], '-n'], {
      cwd: lots,
      stdio: ['ignore', 'ignore', 'pipe'],
    });
    console.log(`  peak memory for 10,000: ${(Number(stderr) / 1024).toFixed(0)} MB`);
  },

  async real() {
    for (const given of positionals) {
      const dir = copyOf(given);
      lowerPatchLevels(dir);
      const scores = sampleThatBuilds(dir);
      await raceBuilds(`${scores.length} scores of ${basename(given)}`, dir, scores, {}, ['mkly', 'make -j2']);
    }
  },
};

console.log(`${lilypondVersion}, Node ${process.version}, ${availableParallelism()} cores of ${cpus()[0]?.model}`);
if (libdir) console.log('This LilyPond loses its byte-code. Every contender gets it, unless its name says otherwise.');
for (const [name, run] of Object.entries(BENCHMARKS)) {
  if (!values.only || values.only.split(',').includes(name)) await run();
}
