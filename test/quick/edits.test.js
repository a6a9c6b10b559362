import assert from 'node:assert/strict';
import { test } from 'node:test';
import { fromSource } from './from-source.js';

const { editBetween, respaced } = await fromSource('commands/watch/edits');

const BEFORE = 'c4 d e f |\ng2 a |\nb1 |\n';

/** The edit from BEFORE, with each position as "line:column". */
function editTo(after) {
  const { places, words } = editBetween('a.ly', BEFORE, after);
  return {
    places: places.map(([, line, column]) => `${line}:${column === Number.MAX_SAFE_INTEGER ? 'end' : column}`),
    words: words.map(({ line, from, text }) => `${line}:${from} ${text}`),
  };
}

test('changed notes give the first different column, and only the changed words', () => {
  assert.deepEqual(editTo('c4 dis e fis |\ng2 a |\nb1 |\n'), { places: ['1:4'], words: ['1:3 dis', '1:9 fis'] });
});

test('added lines give their first and last line, and all their words', () => {
  assert.deepEqual(editTo(`${BEFORE}r1\nR1\n`), { places: ['4:0', '5:0'], words: ['4:0 r1', '5:0 R1'] });
});

test('a deletion gives the word before it', () => {
  assert.deepEqual(editTo('c4 d f |\ng2 a |\nb1 |\n'), { places: ['1:5'], words: ['1:3 d'] });
  assert.deepEqual(editTo('c4 d e f |\nb1 |\n'), { places: ['2:0', '1:end'], words: ['1:9 |'] });
  assert.deepEqual(editTo('g2 a |\nb1 |\n').words, []);
});

test('new indentation changes no word, and new line endings change nothing', () => {
  assert.deepEqual(editTo('c4 d e f |\n  g2 a |\nb1 |\n'), { places: ['2:0'], words: [] });
  assert.deepEqual(editTo(BEFORE.replaceAll('\n', '\r\n')), { places: [], words: [] });
});

test('columns count characters, as LilyPond does', () => {
  assert.deepEqual(editTo('c4^"𝄞" d e fis |\ng2 a |\nb1 |\n').words, ['1:0 c4^"𝄞"', '1:11 fis']);
});

test('marked words follow a change of white space, even one that splits or joins them', () => {
  const other = { file: 'b.ly', line: 2, from: 0, text: 'g2' };
  const marked = [other, { file: 'a.ly', line: 2, from: 0, text: 'g2' }];
  const after = (text) => respaced(marked, 'a.ly', BEFORE, text).map((word) => Object.values(word).join(' '));
  assert.deepEqual(after('\nc4 d e f | \tg2 a |\nb1 |'), ['b.ly 2 0 g2', 'a.ly 2 12 g2']);
  assert.deepEqual(after('c4 d e f\n|g2 a | b1 |'), ['b.ly 2 0 g2', 'a.ly 2 0 |g2']);
  assert.deepEqual(after('c4 d e f |\ng 2 a | b1 |'), ['b.ly 2 0 g2', 'a.ly 2 0 g', 'a.ly 2 2 2']);
});
