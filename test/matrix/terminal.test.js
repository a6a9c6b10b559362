import assert from 'node:assert/strict';
import { test } from 'node:test';
import { midi, project, rules, terminal } from '../helpers.js';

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
