import assert from 'node:assert/strict';
import { test } from 'node:test';
import { ENV, midi, project, rules, TUNE, terminal, until } from '../helpers.js';

const gated = midi('#(while (not (file-exists? "../go")) (usleep 10000))');

test('a terminal shows live progress, then a line for each job', async (t) => {
  const p = project({ 'main.ly': gated, 'part-a.ly': midi() });
  const term = terminal(t, p, 'mkly -j2; NO_COLOR=1 mkly a; echo end; cat');
  await term.shows(/^\[1\/2\] main.ly \d+\.\d s$/m);
  p.write({ go: '' });
  await term.shows(/^end$/m);
  assert.match(term.screen(), /^✓ part-a.ly .*\n✓ main.ly +output\/song.midi .*\n2 built in .*\n✓ part-a.ly/);
  const [coloured, plain] = term.screen('-e').split('2 built');
  assert.deepEqual([coloured.includes('\x1b[32m'), plain.includes('\x1b[32m')], [true, false]);
});

test('a command has the terminal, and Ctrl-C ends all its children', async (t) => {
  const ask = "{ pattern: 'x', run: 'echo name?; read name < /dev/tty; echo hello $name' }";
  const stubborn = `{ pattern: 'x', run: '(trap "" INT TERM HUP; sleep 300 &); echo waiting; sleep 300' }, { pattern: 'x', run: 'touch late' }`;
  const p = project({ 'mkly-rules.js': rules([ask, stubborn]) });
  const term = terminal(t, p, 'trap : INT; mkly x; echo "status $?"; cat');
  await term.shows(/name\?/);
  term.type('Ann\n');
  await term.shows(/hello Ann[\s\S]*waiting/);
  term.press('C-c');
  await term.shows(/status 130/);
  const commands = p.processes().map((pid) => p.sh(`cat /proc/${pid}/comm`).trim());
  assert.deepEqual([commands.includes('sleep'), p.has('late')], [false, false]);
});

test('SIGTERM ends the programs of a function action', async () => {
  const p = project({
    'mkly-rules.js': rules("{ pattern: 'x', run: () => exec(['sh', '-c', 'env -i sleep 300 & echo $! > pid; wait']) }"),
  });
  const run = p.start(['x']);
  await until(() => p.lines('pid').length > 0);
  run.child.kill();
  assert.equal((await run.done).status, 143);
  assert.doesNotMatch(p.sh('cat /proc/$(cat pid)/stat || true'), /\(sleep\) S/);
});

test('--open opens the score once, and says so when there is no viewer', async () => {
  const p = project({ 'main.ly': TUNE, 'part-a.ly': TUNE, 'bin/xdg-open': '#!/bin/sh\necho "$1" >> opened' });
  const env = { PATH: `${p.path('bin')}:${ENV.PATH}` };
  await p.ok(['--open'], { env });
  assert.deepEqual(p.lines('opened'), [p.path('output/song.pdf')]);
  p.write({ 'bin/xdg-open': '#!/bin/sh\nexit 3' });
  assert.match((await p.ok(['--open', 'a'], { env })).stderr, /there is no viewer to open output\/song-part-a.pdf/);
});

const SHELLS = {
  bash: ['bash --norc', 'eval "$(mkly --completion bash)"'],
  zsh: ['zsh -f', 'autoload -U compinit; compinit -uD; eval "$(mkly --completion zsh)"'],
  fish: ['fish --no-config', 'set -g fish_autosuggestion_enabled 0; mkly --completion fish | source'],
};

for (const [shell, [command, setUp]] of Object.entries(SHELLS)) {
  test(`Tab completes in ${shell}`, async (t) => {
    const options = "export const options = { key: { choices: ['bes', 'ees'] } }; console.log('noise');";
    const p = project({
      'main.ly': '',
      'part-bass clarinet.ly': '',
      'mkly-rules.ts': rules(
        "{ pattern: 'release', description: 'a: b', run: 'zip ' + useDir('made') }, { pattern: 'to:web', run: 'true' }",
        options,
      ),
      'second act/main.ly': '',
      'second act/part-tuba.ly': '',
      'winds/oboe.ly': '',
    });
    const term = terminal(t, p, command);
    term.type(`${setUp}; echo ready$HOME\n`);
    await term.shows(/ready\//);
    const cases = [
      ['--fail-', '--fail-fast'],
      ['--engine wa', '--engine', 'warm'],
      ['--engine=wa', '--engine=warm'],
      ['-l mk', '-l', 'mkly-rules.ts'],
      ['rel', 'release'],
      ['to:', 'to:web'],
      ['ke\tb', 'key=bes'],
      ['format=pdf,sv', 'format=pdf,svg'],
      ['part-b', 'part-bass clarinet.ly'],
      ["'part-bass c", 'part-bass clarinet.ly'],
      ['part-bass\\ c', 'part-bass clarinet.ly'],
      ['wi\to', 'winds/oboe.ly'],
      ['sec\t part-', 'second act/', 'part-tuba.ly'],
    ];
    for (const [index, [typed, ...words]] of cases.entries()) {
      // The completed line is run through printf, to see the words that the shell makes of it.
      term.type(`mkly ${typed}\t`);
      term.press('C-a');
      term.type(`printf '%s|' ${index}`);
      term.type(' \n');
      await term.shows(new RegExp(`^${index}\\|mkly\\|`, 'm'));
      assert.ok(term.screen().includes(`${index}|mkly|${words.join('|')}|`), `${typed}\n${term.screen()}`);
    }
    assert.ok(!p.has('made'));
  });
}

test("PowerShell's script gets its completions quoted, as JSON in ASCII", async () => {
  const p = project({ 'main.ly': '', "part-l'été 2.ly": '', 'winds/oboe.ly': '' });
  const replies = async (MKLY_LINE) => (await p.ok(['--completion', 'powershell'], { env: { MKLY_LINE } })).stdout;
  assert.match(await replies(), /^Register-ArgumentCompleter -Native -CommandName mkly/);
  assert.equal(
    await replies('mkly part-l'),
    `["'part-l''\\u00e9t\\u00e9 2.ly'","part-l'\\u00e9t\\u00e9 2.ly","a part"]\n`,
  );
  assert.equal(JSON.parse(await replies('mkly winds\\o'))[0], 'winds/oboe.ly');
  assert.equal(JSON.parse(await replies('mkly format=pdf,sv'))[0], "'format=pdf,svg'");
});
