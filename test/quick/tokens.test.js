import assert from 'node:assert/strict';
import { test } from 'node:test';
import { fromSource } from './from-source.js';

const { scan, outlineOf, NO, PERHAPS, YES } = await fromSource('lilypond/sources/tokens', 'lilypond/sources/outline');

test('includes are found in code, and not in comments or strings', () => {
  const text = String.raw`\include "a" % \include "b"
    %{ \include "c" %} x = "\\include \"d\"" #(if x #{ \include "e" #}) { \include "f" }`;
  assert.deepEqual(
    scan(text).includes.map(({ name, isInScheme }) => [name, isInScheme]),
    [
      ['a', false],
      ['e', true],
      ['f', false],
    ],
  );
});

test('comments are blanked out in place, and a percent sign inside a markup word starts no comment', () => {
  assert.equal(scan('a % b\n#(c ; d\n)').code, 'a    \n#(c    \n)');
  assert.equal(scan('\\markup { 100% }').unclosed, undefined);
  assert.equal(scan('\\markup { 100 % }').unclosed, 8);
});

test('only a file of plain definitions is sure to print nothing', () => {
  for (const [text, prints] of [
    ['\\version "2.24.0" a = \\relative { c } \\paper { } #(define b 1)', NO],
    ['#(make-my-book)', PERHAPS],
    ['a = { c } { \\a }', YES],
    ['a = { c', YES],
  ]) {
    assert.equal(outlineOf(scan(text)).prints, prints, text);
  }
});
