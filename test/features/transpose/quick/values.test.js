import assert from 'node:assert/strict';
import { test } from 'node:test';
import { fromSource } from '../../../quick/from-source.js';

const { shiftsIn, playersIn, chordNamesAmong, isAccidental } = await fromSource(
  'features/transpose/values',
  'features/transpose/pitches-in-text',
);

const endings = (text) => shiftsIn(text, '--transpose').map(({ ending }) => ending);
const players = (text) => playersIn(text, '--for').map(({ label }) => label);

test('a value may be typed in many ways', () => {
  assert.deepEqual(endings('+2,2,-3,−3,24'), ['-up2', '-down3', '-up24']);
  assert.deepEqual(endings('Bb, bb,B♭,bes,B-flat,B flat,BB'), ['-in-Bb']);
  assert.deepEqual(endings('F# f♯ fis Fsharp'), ['-in-Fsharp']);
  assert.deepEqual(endings('b,es,ees,as,e'), ['-in-B', '-in-Eb', '-in-Ab', '-in-E']);
  assert.deepEqual(players('c,BES,e♭-LOW,Viola,alto sax,bass-high'), 'C Bb Eb-low viola alto-sax bass-high'.split(' '));
  for (const text of ['G', 'constructor', '-high', 'viola-high-low']) assert.throws(() => players(text), /cannot be/);
});

const chordsIn = (line) => chordNamesAmong(line.split(' ').map((text) => ({ text }))).map(({ text }) => text);

test('chord names are told from other short texts', () => {
  for (const line of ['Am', 'B♭maj7', 'F#m7b5', 'C/E7', 'D7(♭9)', 'Gsus4', 'C G', 'A E7', '(Em)', 'Dm7G7']) {
    assert.deepEqual(chordsIn(line), line.split(' '));
  }
  for (const line of [
    'A B C',
    'G',
    'G G',
    'A1 B2',
    'DC',
    'A+B',
    'Fine',
    'Coda',
    'Bass',
    'Adagio',
    'Ah',
    'Amen',
    'dim',
  ]) {
    assert.deepEqual(chordsIn(line), []);
  }
});

test('an accidental is told from a text that has one', () => {
  for (const text of ['♭', '(♮)', 'tr♯', '♭♮', '#']) assert.ok(isAccidental({ text }), text);
  for (const text of ['', 'inB♭', 'tr', '#1']) assert.ok(!isAccidental({ text }), text);
});
