import assert from 'node:assert/strict';
import { test } from 'node:test';
import { fromSource } from './from-source.js';

const { readLog, phraseMatcher, tolerates } = await fromSource(
  'lilypond/log/read-log',
  'lilypond/log/phrases',
  'system/diagnostics',
);
const read = (lines, translations = []) => readLog(lines.join('\n'), phraseMatcher(new Map(translations)));

test('a message keeps its place and the source below it, and the final "failed files" line is not an error', () => {
  const log = read([
    'hello',
    'C:/a b.ly:2:6: error: unknown',
    '{ c4 ',
    '     \\oops }',
    'fatal error: failed files: "a"',
  ]);
  assert.deepEqual(log.diagnostics, [
    { severity: 'error', message: 'unknown', file: 'C:/a b.ly', line: 2, column: 6, detail: '{ c4 \n     \\oops }' },
  ]);
  assert.deepEqual([log.rest, log.ranToEnd], ['hello', true]);
});

test('a quoted line of the source is no message, whatever it says', () => {
  const { diagnostics } = read(['a.ly:1:11: warning: odd', 'error: no ', '          such thing']);
  assert.deepEqual(
    diagnostics.map(({ severity }) => severity),
    ['warning'],
  );
});

test('a translated log is read, and a programming error is a warning', () => {
  const lines = ['a.ly:3: Warnung: eins', 'programming error: zwei', 'continuing, cross fingers'];
  const { diagnostics } = read(lines, [['warning: %s', 'Warnung: %s']]);
  assert.deepEqual(
    diagnostics.map(({ severity, message, detail }) => [severity, message, detail]),
    [
      ['warning', 'eins', undefined],
      ['warning', 'zwei', undefined],
    ],
  );
});

test('tolerate looks at the message, and not at the source below it', () => {
  const warning = {
    severity: 'warning',
    message: 'barcheck failed',
    file: 'a.ly',
    line: 1,
    column: 2,
    detail: 'c\n |',
  };
  const covers = (...tolerate) => tolerates({ tolerate }, warning);
  assert.deepEqual(
    [covers('barcheck'), covers('|'), covers('a.ly:1:2: warning: bar'), covers('b.ly:1:2: warning: bar')],
    [true, false, true, false],
  );
});
