import assert from 'node:assert/strict';
import { test } from 'node:test';
import { fromSource } from './from-source.js';

const { mayReuse } = await fromSource('lilypond/engines/reuse');
const { BackOff } = await fromSource('lilypond/engines/back-off');
const { phraseMatcher } = await fromSource('lilypond/log/phrases');

const translations = new Map([['staff-affinities should only decrease', 'die Affinitäten sollten nur abnehmen']]);
const after = (log, code = 0) =>
  mayReuse({ exit: { code }, log, matchPhrase: phraseMatcher(translations), translations, served: 1 });

test('a warning that is given once retires the worker, and the reason names who gave it', () => {
  const logs = {
    LilyPond: [
      'warning: die Affinitäten sollten nur abnehmen',
      'warning: embedding EPS only supported for PS/EPS output.\r\nUse Ghostscript to create other output formats.',
      'warning: embedded-ps only supported for PS/EPS. Use Ghostscript to create output in other formats',
      'warning: cairo library too old to support links',
      'warning: Cairo too old for PDF metadata',
    ],
    Guile: ['a.ly:1: warning: something\nbit-count is deprecated.  Use bitvector-count instead.'],
    Pango: [
      `(process:7): Pango-WARNING **: 12:00:00.000: couldn't load font "A 9", falling back to "Sans 9", expect ugly output.`,
      "(process:7): Pango-WARNING **: 12:00:00.000: shaping failure, expect ugly output. font='A', text='b'",
    ],
    Fontconfig: ['Fontconfig error: No writable cache directories'],
  };
  for (const [source, lines] of Object.entries(logs)) {
    const reason = `got a warning that ${source} gives only once`;
    for (const log of lines) assert.deepEqual(after(log), { reuse: false, reason }, log);
  }
});

test('a warning that every score gets anew does not, nor does a typo', () => {
  const logs = [
    "a.ly:1:2: warning: deprecated: missing `.' in property path Stem.thickness",
    "warning: the function 'a' is deprecated",
    "warning: the property 'a' is deprecated; use 'b'",
    "warning: the property 'barCheckSynchronize' is deprecated",
    'warning: MIDI channel wrapped around',
    'warning: page 1 has been compressed',
    "WARNING: (#{ g1}#): `a' imported from both (lily) and (#{ g2}#)",
    '(process:7): Pango-WARNING **: 12:00:00.000: Invalid UTF-8 string passed to pango_layout_set_text()',
  ];
  for (const log of logs) assert.deepEqual(after(log), { reuse: true }, log);
  assert.deepEqual(after("a.ly:1:2: error: unknown escaped string: `\\oops'", 1), { reuse: true });
  assert.equal(after('a.ly:1:2: error: Guile signaled an error for the expression beginning here', 1).reuse, false);
  assert.equal(after('', 1).reuse, false);
});

test('snapshots pause after three wasted ones in a row, for longer each time, until one is used', () => {
  const backOff = new BackOff();
  const taken = [];
  for (let worker = 0; worker < 20; worker++) {
    if (!backOff.allowsSnapshot()) continue;
    taken.push(worker);
    backOff.snapshotWasWasted();
  }
  assert.deepEqual(taken, [0, 1, 2, 5, 10, 19]);
  backOff.snapshotWasUsed();
  assert.ok(backOff.allowsSnapshot());
});
