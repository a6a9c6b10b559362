import assert from 'node:assert/strict';
import { test } from 'node:test';
import { fromSource } from '../../../quick/from-source.js';

const { changedPlaces } = await fromSource('features/watch/edits');
const { changedWords, isSpacingOnly, respaced } = await fromSource('features/preview/changed-words');

const BEFORE = 'c4 d e f |\ng2 a |\nb1 |\n';

/** An edit, with each position as "line:column". */
function editTo(after, before = BEFORE) {
  const revision = { file: 'a.ly', before, after };
  const places = changedPlaces(revision);
  return {
    places: places.map(([, line, column]) => `${line}:${column === Number.MAX_SAFE_INTEGER ? 'end' : column}`),
    words: changedWords(revision).map(({ line, from, text }) => `${line}:${from} ${text}`),
  };
}

test('changed notes give the first different column, and only the changed words', () => {
  assert.deepEqual(editTo('c4 dis e fis |\ng2 a |\nb1 |\n'), { places: ['1:4'], words: ['1:3 dis', '1:9 fis'] });
});

test('any one or two notes of a tune, changed by a step, give just those notes, however the lines are broken', () => {
  const tune = [...'eefggfedccdeedddeefggfedccdedccc'];
  const stepped = (note, step) => 'cdefgab'.at(('cdefgab'.indexOf(note) + step) % 7);
  for (const perLine of [1, 2, 4, 32]) {
    const textOf = (notes) => notes.map((note, index) => note + ((index + 1) % perLine ? ' ' : '\n')).join('');
    const placeOf = (index) => `${Math.floor(index / perLine) + 1}:${2 * (index % perLine)}`;
    for (const step of [1, -1]) {
      for (const first of tune.keys()) {
        for (let second = first; second < tune.length; second++) {
          const changed = [...new Set([first, second])];
          const notes = tune.map((note, index) => (changed.includes(index) ? stepped(note, step) : note));
          const { places, words } = editTo(textOf(notes), textOf(tune));
          const expected = changed.map((index) => `${placeOf(index)} ${notes[index]}`);
          assert.deepEqual([places[0], words], [placeOf(first), expected]);
        }
      }
    }
  }
});

test('notes that are written without a space between them are told apart', () => {
  assert.deepEqual(editTo('c8(e) f4~f|g', 'c8(d) f4~f|a').words, ['1:3 e)', '1:11 g']);
});

test('added lines give their first and last line, and all their words', () => {
  assert.deepEqual(editTo(`${BEFORE}r1\nR1\n`), { places: ['4:0', '5:0'], words: ['4:0 r1', '5:0 R1'] });
});

test('a long paste is found whole', () => {
  assert.equal(editTo(BEFORE + 'c d\n'.repeat(3000)).words.length, 6000);
});

test('a new line or bar is not confused with a neighbour that starts in the same way', () => {
  assert.deepEqual(editTo('c d\nc e\n', 'c e\n').words, ['1:0 c', '1:2 d']);
  assert.deepEqual(editTo('g g | c d | c e |', 'g g | c e |').words, ['1:6 c', '1:8 d', '1:10 |']);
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

test('a comment changes no word, unless it takes in or lets out a note', () => {
  assert.deepEqual(editTo('% air\nc4 d %{ e\nf %} e f | % g\ng2 a |%\nb1 |\n').words, []);
  assert.deepEqual(editTo('#(f ; why\n 1)', '#(f\n 1)').words, []);
  assert.deepEqual(editTo('c d % e', 'c d e').words, ['1:2 d']);
  assert.deepEqual(editTo('c d e', 'c d % e').words, ['1:4 e']);
  assert.deepEqual(editTo('c^"5% up"', 'c^"5% off"').words, ['1:6 up"']);
  assert.equal(isSpacingOnly({ before: 'c % d e', after: 'c % d\ne' }), false);
});

test('columns count characters, as LilyPond does', () => {
  assert.deepEqual(editTo('c4^"𝄞" d e fis |\ng2 a |\nb1 |\n').words, ['1:0 c4^"𝄞"', '1:11 fis']);
  assert.deepEqual(editTo('%{𝄞%} d', 'c').words, ['1:6 d']);
});

test('marked words follow a change of white space, even one that splits or joins them', () => {
  const other = { file: 'b.ly', line: 2, from: 0, text: 'g2' };
  const marked = [other, { file: 'a.ly', line: 2, from: 0, text: 'g2' }];
  const after = (text) =>
    respaced(marked, { file: 'a.ly', before: BEFORE, after: text }).map((word) => Object.values(word).join(' '));
  assert.deepEqual(after('\nc4 d e f | \tg2 a |\nb1 |'), ['b.ly 2 0 g2', 'a.ly 2 12 g2']);
  assert.deepEqual(after('c4 d e f\n|g2a | b1 |'), ['b.ly 2 0 g2', 'a.ly 2 1 g2a']);
  assert.deepEqual(after('c4 d e f |\ng 2 a | b1 |'), ['b.ly 2 0 g2', 'a.ly 2 0 g', 'a.ly 2 2 2']);
});
