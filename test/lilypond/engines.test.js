import assert from 'node:assert/strict';
import fs from 'node:fs';
import { BROKEN, fingerprint, ly, midi, project, ROOT, TUNE, until } from '../helpers.js';
import { needsLinux, needsUnix, test } from '../systems.js';

const THREE_PARTS = { 'part-a.ly': midi(), 'part-b.ly': midi(), 'part-c.ly': midi() };
const wrapper = (first) => `#!/bin/sh\n${first}\nexec lilypond "$@"`;

test('both engines give the same files, pages, MIDI and diagnostics', async () => {
  const p = project({
    'broken.ly': BROKEN,
    'text.ly': ly(
      '\\markup { \\italic "Flûte" \\sans #input-file-name #(ly:parser-output-name) } \\new PianoStaff << { c1 | d4 | } { e1 } >>',
    ),
    'postscript.ly': ly('\\markup \\postscript "no-such-operator"'),
  });
  fs.cpSync(`${ROOT}/examples/quartet`, p.dir, { recursive: true, filter: (path) => !path.endsWith('output') });
  const outcomes = [];
  for (const engine of ['plain', 'warm']) {
    const { stdout, stderr } = await p.run(['--json', '-d', '--engine', engine, 'clean', '*.ly', 'format=pdf,png,svg']);
    const { jobs } = JSON.parse(stdout);
    // After a fallback, the plain engine would be compared with itself.
    const enginesUsed = new Set(stderr.match(/\b(plain|warm)(?= engine: )/g));
    assert.deepEqual([...enginesUsed], [engine]);
    const files = p.files().map((file) => [file, fingerprint(p.path(`output/${file}`))]);
    // Ghostscript's error message contains the name of a temporary file.
    outcomes.push({
      files,
      jobs: JSON.stringify(jobs.map((job) => ({ ...job, seconds: 0 }))).replace(/\S*lilypond-tmp-\w+/g, ''),
    });
  }
  assert.ok(outcomes[0].files.length > 18);
  assert.deepEqual(outcomes[1], outcomes[0]);
});

test('auto takes the warm engine only where it is proven, and says why', async () => {
  const p = project({
    ...THREE_PARTS,
    newer: wrapper('[ "$1" = --version ] && exec echo GNU LilyPond 2.99.0'),
    cold: wrapper('case "$*" in *warm-engine) echo no room >&2; exit 1; esac'),
  });
  const log = async (args, LILYPOND) => (await p.ok(['-d', '-j2', ...args], { env: { LILYPOND } })).stderr;
  const cases = [
    [['--', '-e', '(display 1)'], undefined, /plain engine: the warm engine cannot honour "-e \(display 1\)"/],
    [[], './newer', /plain engine: the warm engine is not proven on LilyPond 2.99.0/],
    [[], './cold', /plain engine: the warm engine ended: no room/],
  ];
  for (const [args, program, why] of cases) {
    const text = await log(args, program);
    assert.match(text, why);
    assert.doesNotMatch(text, /warm engine: part-/);
  }
  assert.equal(
    (await log(['paper=a5', '--', '-e', '(define-public key "c")', '-I', '.'])).match(/warm engine: part-/g).length,
    3,
  );
  assert.match(await log(['a', '--engine', 'warm'], './newer'), /warm engine: part-a/);
});

test('other scores still build when one kills the warm engine', async () => {
  needsLinux('/proc');
  const kill =
    '#(if (zero? (system (format #f "grep -q warm-engine /proc/~a/cmdline" (getpid)))) (kill (getpid) SIGKILL))';
  const p = project({ ...THREE_PARTS, 'main.ly': midi(kill) });
  await p.ok(['-j2']);
  assert.deepEqual([p.files().length, p.processes()], [4, []]);
});

test('a score that hangs blocks no other, even after garbage collection in both workers', async () => {
  needsUnix('signals');
  const collect = '#(map ly:make-moment (iota 300000)) #(usleep 100000)';
  const parts = Object.fromEntries([1, 2, 3].map((name) => [`part-${name}.ly`, `${TUNE}${collect}`]));
  const p = project({
    'main.ly': ly(`${collect} #(sleep 300) % the longest, so the first\n${TUNE.repeat(2)}`),
    ...parts,
  });
  const run = p.start(['-j2', '--engine', 'warm']);
  await until(() => p.files().length === 3).finally(() => run.child.kill());
  assert.equal((await run.done).status, 143);
});

test('the warm engine opens no port, and dies with mkly after kill -9', async () => {
  needsLinux('/proc');
  for (const hang of ['sleep 300', 'yes']) {
    const p = project({ 'main.ly': ly(`#(system "touch ../started; ${hang}")`) });
    const run = p.start(['--engine', 'warm']);
    await until(() => p.has('started'));
    const listening = ['tcp', 'tcp6', 'udp', 'udp6'].flatMap((kind) =>
      fs.existsSync(`/proc/net/${kind}`) ? fs.readFileSync(`/proc/net/${kind}`, 'utf8').split(/\s+/) : [],
    );
    const sockets = p
      .sh(
        `ls -l ${p
          .processes()
          .map((pid) => `/proc/${pid}/fd`)
          .join(' ')} || true`,
      )
      .matchAll(/socket:\[(\d+)\]/g);
    assert.deepEqual(
      [...sockets].filter(([, inode]) => listening.includes(inode)),
      [],
    );
    run.child.kill('SIGKILL');
    await until(() => p.processes().length === 0);
  }
});

test('the byte-code fix is applied only to the installation that has the fault', async () => {
  needsLinux("Debian's package");
  const fakeLilyPond = (libdir) =>
    `#!/bin/sh\necho "Setting INSTALLER_PREFIX to '$PWD'\nUsing compile-time value for libdir,\n setting it to '${libdir}'" >&2`;
  const p = project({
    'main.ly': TUNE,
    faulty: fakeLilyPond(`\\\${prefix}/lib/lilypond/9.0.0`),
    sound: fakeLilyPond('$PWD/lib/lilypond/9.0.0'),
    other: fakeLilyPond(`\\\${prefix}/lib/lilypond/9.0.1`),
    'lib/lilypond/9.0.0/ccache/lily/lily.go': '',
  });
  const libdirFor = async (env) =>
    /mend applied: LILYPOND_LIBDIR=(.*)/.exec((await p.ok(['-n', '-d'], { env })).stderr)?.[1];
  assert.equal(await libdirFor({ LILYPOND: './faulty' }), p.path('lib/lilypond/9.0.0'));
  assert.equal(await libdirFor({ LILYPOND: './faulty', LILYPOND_LIBDIR: '/mine' }), undefined);
  assert.equal(await libdirFor({ LILYPOND: './sound' }), undefined);
  assert.equal(await libdirFor({ LILYPOND: './other' }), undefined);
  // Whatever is installed here, a score must run on LilyPond's own byte-code.
  p.write({ 'main.ly': midi('#(display (search-path %load-compiled-path "lily/lily.go"))') });
  assert.match((await p.ok()).stdout, /lilypond\/[\d.]+\/ccache\/lily\/lily.go/);
});

test('without LilyPond nothing runs, and mkly says how to get it', async () => {
  needsLinux('a package manager that runs under sudo');
  const p = project({ 'main.ly': TUNE, 'output/song.pdf': '' });
  await p.fails(2, ['clean', 'all'], /LilyPond is not installed.*\nInstall LilyPond with "sudo \S+ .*lilypond"/, {
    env: { PATH: '' },
  });
  await p.fails(2, [], /\$LILYPOND names "\/none", which is not a program/, { env: { LILYPOND: '/none' } });
  fs.writeFileSync(Buffer.concat([Buffer.from(p.dir), Buffer.from('/part-fl\xfbte.ly', 'latin1')]), TUNE);
  assert.match((await p.ok(['-n'])).stderr, /part-fl.te.ly is left out: its name is not in UTF-8/);
  assert.deepEqual(p.files(), ['song.pdf']);
});
